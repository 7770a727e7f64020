package org.virtloom.connection.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.xml.XmlParser;

@EnabledOnOs(OS.LINUX)
class QemuAccountTest {
    @Test
    void everyFolderOnTheWayMustLetQemuIn(@TempDir Path home) throws IOException {
        QemuAccount qemu = QemuAccount.in(
                        XmlParser.parseTrusted(
                                "<capabilities><host><secmodel><model>apparmor</model></secmodel><secmodel><model>dac</model><baselabel type='kvm'>+64055:+64056</baselabel></secmodel></host></capabilities>"))
                .orElseThrow();
        assertThat(qemu).isEqualTo(new QemuAccount(64055, 64056));
        Environment environment = new Environment(OperatingSystem.UNIX, false, home, home, Map.of());
        Path file = Files.createFile(home.resolve("disc.iso"));
        Map<List<String>, Boolean> cases = Map.of(
                List.of("rwx-----x", "rw-r--r--"),
                true,
                List.of("rwxr-x---", "rw-r--r--"),
                false,
                List.of("rwxr-xr-x", "rw-r-----"),
                false);
        for (Map.Entry<List<String>, Boolean> each : cases.entrySet()) {
            Files.setPosixFilePermissions(
                    home, PosixFilePermissions.fromString(each.getKey().get(0)));
            Files.setPosixFilePermissions(
                    file, PosixFilePermissions.fromString(each.getKey().get(1)));
            assertThat(qemu.canRead(file, environment)).as("%s", each.getKey()).isEqualTo(each.getValue());
        }
    }
}
