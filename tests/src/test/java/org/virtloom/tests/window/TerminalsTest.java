package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.ui.platform.Terminals;

/** With scripts that stand in for the terminals, and note what they were given. */
@Tag("guest")
class TerminalsTest {
    private static final List<String> COMMAND = List.of("ssh", "-l", "two words", "192.0.2.7");
    private static final Optional<String> LINK = Optional.of("ssh://192.0.2.7");

    @TempDir
    Path folder;

    @Test
    void theFirstTerminalThatWorksGetsEachWordAsAnArgument() throws IOException {
        program("ssh", 0);
        program("xdg-terminal-exec", 1);
        program("konsole", 0);
        program("xterm", 0);
        assertThat(Terminals.open(here(), COMMAND, LINK)).isTrue();
        assertThat(Files.readAllLines(folder.resolve("konsole.got")))
                .containsExactly("-e", "ssh", "-l", "two words", "192.0.2.7");
        assertThat(folder.resolve("xterm.got")).doesNotExist();
    }

    @Test
    void withoutSshOnlyTheHandlerOfLinksIsLeft() throws IOException {
        program("xterm", 0);
        program("gio", 0);
        assertThat(Terminals.open(here(), COMMAND, Optional.empty())).isFalse();
        assertThat(Terminals.open(here(), COMMAND, LINK)).isTrue();
        assertThat(Files.readAllLines(folder.resolve("gio.got"))).containsExactly("open", "ssh://192.0.2.7");
    }

    private Environment here() {
        return new Environment(OperatingSystem.UNIX, false, folder, folder, Map.of("PATH", folder.toString()));
    }

    private void program(String name, int status) throws IOException {
        Path script = Files.writeString(
                folder.resolve(name), "#!/bin/sh\nprintf '%s\\n' \"$@\" > \"$0.got\"\nexit " + status + "\n");
        Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
    }
}
