package org.virtloom.ui.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.List;
import org.virtloom.model.platform.Environment;
import org.virtloom.ui.app.Desktop;

/** The program's entry point. */
public final class Main {

    private Main() {}

    // JDK 22 to 24 provide a console even without a terminal. In that case ssh cannot prompt, and fails by itself.
    @SuppressWarnings("SystemConsoleNull")
    public static void main(String[] arguments) {
        // The tray needs AWT before JavaFX.
        if (RootCommand.onlyOpensTheWindow(arguments) && !List.of(arguments).contains("--show-systray")) {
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
