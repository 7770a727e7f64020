package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** {@code ./virtloom} as a user runs it: a build, the packaged jar, and a real window on GTK. */
@LabTest
@Tag("cli")
class LauncherTest {
    @TempDir
    Path home;

    /** A build takes minutes on a busy machine, so it has a time limit of its own. */
    @BeforeAll
    @Timeout(value = 20, unit = TimeUnit.MINUTES)
    static void itBuildsAndKeepsStdoutClean(@TempDir Path home) {
        assertThat(Commands.output(launcher(home, "--version"))).matches("Virtloom \\d+\\.\\d+\\.\\d+");
    }

    @Test
    void itBuildsOnceAndOpensAWindow() throws IOException {
        ProcessBuilder again = launcher(
                home,
                "list",
                "-c",
                "test://"
                        + Files.writeString(
                                home.resolve("größe.xml"), "<node><domain><name>日本</name></domain></node>"));
        again.environment().put("LC_ALL", "C");
        assertThat(Commands.run(again))
                .satisfies(
                        result -> assertThat(result.out()).startsWith("日本\t"),
                        result -> assertThat(result.err()).isEmpty());

        Process screen = new ProcessBuilder(
                        "Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x720x24")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            Path log = home.resolve("terminal");
            ProcessBuilder window = launcher(home, "--debug", "-c", "test:///default")
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile());
            window.environment().put("DISPLAY", ":" + screen.inputReader().readLine());
            Process app = window.start();
            try {
                Waits.eventually(() -> assertThat(log).content().contains("inventory shown: 1 domains"));
                assertThat(log).content().doesNotContain("SEVERE", "Exception");
                assertThat(home.resolve("state/virtloom/virtloom-0.log"))
                        .content()
                        .contains("Connecting to test:///default");
            } finally {
                app.destroyForcibly().onExit().join();
            }
        } finally {
            screen.destroy();
        }
    }

    private static ProcessBuilder launcher(Path home, String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(Stream.of(Lab.PROJECT.resolve("virtloom").toString()), Stream.of(arguments))
                                .toList())
                .directory(home.toFile());
        builder.environment()
                .putAll(Map.of(
                        "XDG_CONFIG_HOME",
                        home + "/config",
                        "XDG_STATE_HOME",
                        home + "/state",
                        "LIBVIRT_DEFAULT_URI",
                        "test:///default"));
        return builder;
    }
}
