package org.virtloom.ui.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;

@Tag("settings")
class SystemThemeTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            UNIX  | gdbus     | (<<uint32 1>>,) | true
            UNIX  | gdbus     | (<<uint32 2>>,) | false
            UNIX  | gsettings | 'prefer-dark'   | true
            UNIX  | gsettings | 'Adwaita'       | false
            UNIX  | other     | dark            | false
            MACOS | defaults  | Dark            | true
            """)
    void theDesktopsOwnProgramDecides(OperatingSystem system, String program, String answer, boolean dark)
            throws IOException {
        Path script = Files.writeString(folder.resolve(program), "#!/bin/sh\necho \"" + answer + "\"\n");
        Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
        Map<String, String> variables =
                Map.of("PATH", folder.toString(), "DBUS_SESSION_BUS_ADDRESS", "unix:path=" + folder.resolve("bus"));
        assertThat(SystemTheme.isDark(new Environment(system, false, folder, folder, variables)))
                .isEqualTo(dark);
    }
}
