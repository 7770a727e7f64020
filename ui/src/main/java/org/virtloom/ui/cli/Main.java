package org.virtloom.ui.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.platform.Environment;
import org.virtloom.ui.app.Desktop;

/** The program's entry point. */
public final class Main {
    // These need no JavaFX, or need something else before it.
    private static final Set<String> NO_WARM_UP = Set.of(
            "aliases",
            "list",
            "check",
            "migrate",
            "evacuate",
            "snapshot",
            "backup",
            "run-due",
            "-h",
            "--help",
            "--version",
            "--show-systray");

    private Main() {}

    // Where JDK 22 to 24 offer a console without a terminal, ssh finds none to ask on and fails by itself.
    @SuppressWarnings("SystemConsoleNull")
    public static void main(String[] arguments) {
        if (Stream.of(arguments).noneMatch(NO_WARM_UP::contains)) {
            Logging.toTerminal(false);
            Desktop.warmUp();
        }
        Terminal terminal =
                new Terminal(writer(FileDescriptor.out), writer(FileDescriptor.err), System.console() != null);
        System.exit(RootCommand.execute(Environment.current(), terminal, arguments));
    }

    private static PrintWriter writer(FileDescriptor descriptor) {
        return new PrintWriter(new FileOutputStream(descriptor), true, UTF_8);
    }
}
