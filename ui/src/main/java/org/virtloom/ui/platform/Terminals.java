package org.virtloom.ui.platform;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;

/** Opens a command in the desktop's terminal. Its words stay separate arguments, and no shell reads them. */
public final class Terminals {
    private static final Logger LOG = LoggerFactory.getLogger(Terminals.class);
    private static final int SECONDS_TO_FAIL = 2;
    /**
     * Each with the option that takes the rest of the line as a program and its arguments. The user's own choice comes
     * first.
     */
    private static final List<String> ON_UNIX = List.of(
            "xdg-terminal-exec",
            "x-terminal-emulator -e",
            "ptyxis --",
            "kgx --",
            "gnome-terminal --",
            "konsole -e",
            "xfce4-terminal -x",
            "mate-terminal -x",
            "alacritty -e",
            "kitty",
            "foot",
            "xterm -e");

    private Terminals() {}

    /**
     * Returns whether a terminal, or else the handler of {@code link}, was started. It blocks, so call it in the
     * background.
     */
    public static boolean open(Environment here, List<String> command, Optional<String> link) {
        List<List<String>> ways = new ArrayList<>();
        List<String> terminals = switch (here.system()) {
            case UNIX -> ON_UNIX;
            case WINDOWS -> List.of("wt", "conhost");
            case MACOS -> List.of();
        };
        // A terminal would open and close at once on a program that is missing.
        if (here.program(command.get(0)).isPresent()) {
            terminals.forEach(terminal -> ways.add(Stream.concat(Stream.of(terminal.split(" ")), command.stream())
                    .toList()));
        }
        link.ifPresent(address -> ways.add(
                here.system() == OperatingSystem.MACOS ? List.of("open", address) : List.of("gio", "open", address)));
        return ways.stream()
                .anyMatch(way -> here.program(way.get(0))
                        .filter(program -> starts(program, way.subList(1, way.size())))
                        .isPresent());
    }

    // Some terminals run until their window closes. Others pass the command to a server process and exit.
    private static boolean starts(Path program, List<String> arguments) {
        try {
            Process process = new ProcessBuilder(Stream.concat(Stream.of(program.toString()), arguments.stream())
                            .toList())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            process.getOutputStream().close();
            return !process.waitFor(SECONDS_TO_FAIL, TimeUnit.SECONDS) || process.exitValue() == 0;
        } catch (IOException e) {
            LOG.info("Could not start {}", program, e);
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }
}
