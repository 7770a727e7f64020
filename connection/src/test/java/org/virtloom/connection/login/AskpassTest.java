package org.virtloom.connection.login;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;

@Tag("platform")
class AskpassTest {
    private static final String LAUNCHER = "jpackage.app-path";

    @TempDir
    Path folder;

    @AfterEach
    void forgetTheLauncher() {
        System.clearProperty(LAUNCHER);
    }

    @Test
    void onlyWindowsNeedsTheInstalledProgram() throws IOException {
        assertThat(Stream.of(OperatingSystem.values()).filter(this::canAsk))
                .containsExactly(OperatingSystem.UNIX, OperatingSystem.MACOS);
        System.setProperty(LAUNCHER, folder.resolve("Virtloom.exe").toString());
        assertThat(canAsk(OperatingSystem.WINDOWS)).isFalse();
        Files.createFile(folder.resolve("virtloom-askpass.exe"));
        assertThat(canAsk(OperatingSystem.WINDOWS)).isTrue();
    }

    private boolean canAsk(OperatingSystem system) {
        return Askpass.isPossible(new Environment(system, false, folder, folder, Map.of()));
    }
}
