package io.neurodrip.cli.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.util.List;

/** Writes a file that only its owner can read, from before its first byte on. */
final class PrivateFile {
  private PrivateFile() {}

  static void write(Path target, byte[] contents) throws IOException {
    // Where there are POSIX permissions, a temporary file is its owner's alone.
    Path draft = Files.createTempFile(target.toAbsolutePath().getParent(), ".neurodrip-", ".part");
    try {
      AclFileAttributeView windows = Files.getFileAttributeView(draft, AclFileAttributeView.class);
      if (windows != null) {
        AclEntry.Builder owner = AclEntry.newBuilder().setPrincipal(windows.getOwner());
        owner.setType(AclEntryType.ALLOW).setPermissions(AclEntryPermission.values());
        windows.setAcl(List.of(owner.build()));
      }
      Files.move(Files.write(draft, contents), target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
