package io.neurodrip.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("test-classes"))
          .importPackages("io.neurodrip");

  @Test
  void modulesUseOnlyThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("core")
        .definedBy("io.neurodrip.core..")
        .layer("connectors")
        .definedBy("io.neurodrip.connectors..")
        .layer("jobs")
        .definedBy("io.neurodrip.jobs..")
        .layer("monitoring")
        .definedBy("io.neurodrip.monitoring..")
        .layer("cli")
        .definedBy("io.neurodrip.cli..")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("connectors")
        .mayOnlyAccessLayers("core")
        .whereLayer("jobs")
        .mayOnlyAccessLayers("core", "connectors")
        .whereLayer("monitoring")
        .mayOnlyAccessLayers("core", "connectors")
        .check(CODE);
    slices().matching("io.neurodrip.(*).(*)..").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void theCoreKnowsNoBrokerFileOrClock() {
    noClasses()
        .that()
        .resideInAPackage("io.neurodrip.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka..",
            "java.nio.file..",
            "java.nio.channels..",
            "java.net..",
            "java.time..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java\\.io\\.(RandomAccess)?File.*")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .check(CODE);
  }

  @Test
  void flinkAndTheVectorApiStayInTheirPlaces() {
    noClasses()
        .that()
        .resideOutsideOfPackages("io.neurodrip.jobs..", "io.neurodrip.cli.embedded..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.flink..")
        .check(CODE);
    noClasses()
        .that()
        .resideOutsideOfPackage("io.neurodrip.core.simd")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator..")
        .check(CODE);
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(CODE.stream().map(type -> type.getPackage()).distinct())
        .isNotEmpty()
        .allMatch(place -> place.isAnnotatedWith(NullMarked.class));
    classes().should().resideOutsideOfPackages("..util..", "..manager..", "..helper..").check(CODE);
  }
}
