package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Programs;
import org.virtloom.ui.settings.SavedConnection;
import org.virtloom.ui.settings.SettingsFile;

@Tag("faults")
class SettingsSafetyTest {
    private static final int EACH = 40;

    @TempDir
    Path home;

    /** A second Virtloom instance. It saves connections one by one, and prints the warnings that it gets. */
    static final class Copy {
        private Copy() {}

        public static void main(String[] arguments) {
            SettingsFile file = new SettingsFile(Path.of(arguments[0]), System.out::println);
            IntStream.range(0, EACH)
                    .mapToObj(number -> arguments[1] + number)
                    .forEach(target -> file.update(settings ->
                            settings.withConnection(target, new SavedConnection(target, "", false, false))));
        }
    }

    @Test
    void twoRunningCopiesKeepEachOthersChanges() throws IOException {
        Path file = home.resolve("settings.json");
        Process first = Programs.java(home, Copy.class, file.toString(), "a").start();
        assertThat(Commands.output(Programs.java(home, Copy.class, file.toString(), "b")))
                .isEmpty();
        assertThat(first.onExit().join().exitValue()).isZero();
        assertThat(new SettingsFile(file, Assertions::fail).load().connections())
                .hasSize(2 * EACH);
    }

    @Test
    @LabTest(needsRoot = true)
    void aFullDiskLeavesTheFileAsItWas() throws IOException {
        Path before = Files.writeString(home.resolve("before"), "{\"version\": 1, \"theme\": \"dark\"}\n");
        Path disk = Files.createDirectory(home.resolve("disk"));
        ProcessBuilder copy = Programs.java(home, Copy.class, disk + "/settings.json", "a");
        copy.command()
                .addAll(
                        0,
                        List.of(
                                "unshare",
                                "--mount",
                                "sh",
                                "-ec",
                                "mount -t tmpfs -o size=4k lab \"$0\"; cp %1$s \"$0/settings.json\"; \"$@\"; cmp %1$s \"$0/settings.json\"; ls \"$0\""
                                        .formatted(before),
                                disk.toString()));
        assertThat(Commands.output(copy)).contains("No space left on device").endsWith("settings.json\nsettings.lock");
    }
}
