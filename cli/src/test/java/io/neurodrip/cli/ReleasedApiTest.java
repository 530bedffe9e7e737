package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Test;

/**
 * Every public class and member of a release is still there. A release's {@code api.txt} is what
 * {@link #main} printed with that release on the class path.
 */
class ReleasedApiTest {
  public static void main(String[] arguments) {
    api().forEach(System.out::println);
  }

  private static Set<String> api() {
    return new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(
                location ->
                    !location.contains("test-classes") && !location.contains("ReleasedApiTest"))
            .importPackages("io.neurodrip")
            .stream()
            .<Class<?>>map(type -> type.reflect())
            .filter(type -> isPublic(type))
            .flatMap(ReleasedApiTest::signatures)
            .map(line -> line.replace("io.neurodrip.", "").replaceAll("java\\.(lang|util)\\.", ""))
            .collect(Collectors.toCollection(TreeSet::new));
  }

  private static boolean isPublic(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers())
            && !type.isAnnotationPresent(API.class)
            && isPublic(type.getEnclosingClass()));
  }

  /** As a compiled program names them. What a class inherits from ours counts as its own. */
  private static Stream<String> signatures(Class<?> type) {
    Function<Class<?>[], String> list =
        types ->
            Arrays.stream(types).map(Class::getTypeName).collect(Collectors.joining(",", "(", ")"));
    return Stream.of(
            Stream.of(type.isInterface() ? "interface" : "class"),
            Arrays.stream(type.getInterfaces())
                .filter(ReleasedApiTest::isPublic)
                .map(one -> "implements " + one.getName()),
            Arrays.stream(type.getConstructors())
                .filter(one -> !one.isAnnotationPresent(API.class))
                .map(one -> "new" + list.apply(one.getParameterTypes())),
            Arrays.stream(type.getFields())
                .map(one -> kind(one) + one.getName() + " " + one.getType().getTypeName()),
            Arrays.stream(type.getMethods())
                .filter(
                    one ->
                        one.getDeclaringClass().getName().startsWith("io.neurodrip")
                            && !one.isSynthetic()
                            && !one.isAnnotationPresent(API.class))
                .filter(one -> !one.getName().matches("equals|hashCode|toString"))
                .map(
                    one ->
                        kind(one)
                            + one.getName()
                            + list.apply(one.getParameterTypes())
                            + " "
                            + one.getReturnType().getTypeName()))
        .flatMap(lines -> lines.map(line -> type.getName() + " " + line));
  }

  private static String kind(Member member) {
    return Modifier.isStatic(member.getModifiers()) ? "static " : "";
  }

  @Test
  void nothingThatWasReleasedIsGone() throws IOException {
    List<String> released = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/test/releases"))) {
      for (Path file : files.filter(one -> one.endsWith("api.txt")).toList()) {
        released.addAll(Files.readAllLines(file));
      }
    }
    assertThat(released).hasSizeGreaterThan(1000);

    // Classes that were never API lay in packages named internal, and so do some signatures' types.
    released.replaceAll(line -> line.replace(".internal.", "."));
    released.removeAll(api());
    assertThat(released).as("gone").isEmpty();
  }
}
