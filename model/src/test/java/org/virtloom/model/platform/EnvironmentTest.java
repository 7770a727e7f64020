package org.virtloom.model.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("platform")
class EnvironmentTest {
    @TempDir
    Path home;

    @ParameterizedTest
    @CsvSource({"Windows 11, WINDOWS", "Windows Server 2022, WINDOWS", "Mac OS X, MACOS", "Linux, UNIX", "FreeBSD, UNIX"
    })
    void theSystemIsKnownByItsName(String name, OperatingSystem system) {
        assertThat(OperatingSystem.named(name)).isEqualTo(system);
    }

    @ParameterizedTest
    @CsvSource({
        "UNIX, 'relative::/absent:%s', viewer",
        "MACOS, %s:/absent, viewer",
        "WINDOWS, 'relative;;\"%s\"', viewer.exe"
    })
    void aProgramIsFoundByEachSystemsRules(OperatingSystem system, String path, String file) throws IOException {
        Path folder = Files.createDirectory(home.resolve("Program Files"));
        Environment environment = new Environment(system, false, home, home, Map.of("PATH", path.formatted(folder)));
        Files.createFile(folder.resolve(file));
        assertThat(environment.program("viewer")).isEmpty();
        assertThat(folder.resolve(file).toFile().setExecutable(true)).isTrue();
        assertThat(environment.program("viewer")).contains(folder.resolve(file));
    }

    @Test
    void onlyWindowsSpellsVariablesAsItLikes() {
        Map<String, String> variables = Map.of("Path", "somewhere");
        assertThat(new Environment(OperatingSystem.WINDOWS, false, home, home, variables).variable("PATH"))
                .contains("somewhere");
        assertThat(new Environment(OperatingSystem.UNIX, false, home, home, variables).variable("PATH"))
                .isEmpty();
    }
}
