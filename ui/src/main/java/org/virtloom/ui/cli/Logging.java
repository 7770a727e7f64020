package org.virtloom.ui.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.FileHandler;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Redaction;
import org.virtloom.model.text.UserFiles;

/** Sends the log to rotating files, and with {@code --debug} to the terminal. JavaFX's own log goes the same way. */
final class Logging {
    private static final int FILE_BYTES = 2 << 20;
    private static final int FILES = 3;

    // A strong reference, because a logger that is garbage collected loses its level.
    private static final Logger OURS = Logger.getLogger("org.virtloom");

    private Logging() {}

    static void toTerminal(boolean debug) {
        LogManager.getLogManager().reset();
        OURS.setLevel(debug ? Level.FINE : Level.INFO);
        if (debug) {
            add(new java.util.logging.ConsoleHandler());
        }
    }

    static void toFileAndTerminal(Path folder, boolean debug, Terminal terminal) {
        toTerminal(debug);
        try {
            Files.createDirectories(folder);
            FileHandler file =
                    new FileHandler(folder.toString().replace("%", "%%") + "/virtloom-%g.log", FILE_BYTES, FILES, true);
            file.setEncoding(UTF_8.name());
            add(file);
        } catch (IOException e) {
            terminal.complain(Messages.get("cli.noLog", folder, UserFiles.cause(e)));
        }
    }

    private static void add(Handler handler) {
        handler.setLevel(Level.ALL);
        // JavaFX warns at every start that it is on the class path, but ControlsFX needs that to access JavaFX's
        // internals.
        handler.setFilter(entry -> !String.valueOf(entry.getMessage()).startsWith("Unsupported JavaFX configuration"));
        handler.setFormatter(new Formatter() {
            @Override
            public String format(LogRecord entry) {
                String source = String.valueOf(entry.getLoggerName());
                String line =
                        entry.getInstant().truncatedTo(java.time.temporal.ChronoUnit.MILLIS) + " " + entry.getLevel()
                                + " " + source.substring(source.lastIndexOf('.') + 1) + ": " + formatMessage(entry);
                StringWriter text = new StringWriter().append(line).append(System.lineSeparator());
                if (entry.getThrown() != null) {
                    entry.getThrown().printStackTrace(new PrintWriter(text));
                }
                return Redaction.withoutSecrets(text.toString());
            }
        });
        Logger.getLogger("").addHandler(handler);
    }
}
