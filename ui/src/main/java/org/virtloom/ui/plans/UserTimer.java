package org.virtloom.ui.plans;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.files.DraftFile;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Installs and removes the timer that runs plans while the window is closed. Each call blocks. */
public record UserTimer(Environment environment, TimerSetup setup) {
    private static final Logger LOG = LoggerFactory.getLogger(UserTimer.class);

    /**
     * A timer for the running program. It bypasses the launcher of a source checkout, which would build unfinished
     * edits.
     */
    public static UserTimer of(Environment environment) {
        List<String> command = Optional.ofNullable(System.getProperty("jpackage.app-path"))
                .map(launcher -> List.of(launcher, "run-due"))
                .orElseGet(() -> List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-cp",
                        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                                .map(entry -> new File(entry).getAbsolutePath())
                                .collect(Collectors.joining(File.pathSeparator)),
                        "org.virtloom.ui.cli.Main",
                        "run-due"));
        return new UserTimer(environment, TimerSetup.of(environment, command));
    }

    public boolean isInstalled() {
        return setup.files().keySet().stream().allMatch(Files::exists);
    }

    /** If the system refuses, no file is left. */
    public void install() throws InputException {
        requireOwnFiles();
        try {
            for (Map.Entry<Path, String> file : setup.files().entrySet()) {
                try {
                    Files.createDirectories(requireNonNull(file.getKey().getParent()));
                    DraftFile.write(file.getKey(), file.getValue().getBytes(setup.encoding()));
                } catch (IOException e) {
                    throw problem(file.getKey(), e);
                }
            }
            run(setup.enable());
        } catch (InputException refused) {
            deleteFiles();
            throw refused;
        }
    }

    /** The files are deleted even if the system's command fails, as it does for a timer that was removed by hand. */
    public void remove() throws InputException {
        requireOwnFiles();
        try {
            run(setup.disable());
        } finally {
            deleteFiles();
        }
        run(setup.afterRemoval());
    }

    private void run(List<List<String>> commands) throws InputException {
        for (List<String> command : commands) {
            LOG.debug("Running {}", command);
            new Programs(environment).run(command, Map.of());
        }
    }

    private void requireOwnFiles() throws InputException {
        for (Path file : setup.files().keySet()) {
            if (Files.exists(file)
                    && !new String(UserFiles.read(file, 1), setup.encoding()).contains(TimerSetup.MARK)) {
                throw new InputException(Text.of("plans.timer.foreign", file));
            }
        }
    }

    private void deleteFiles() throws InputException {
        for (Path file : setup.files().keySet()) {
            try {
                Files.deleteIfExists(file);
            } catch (IOException e) {
                throw problem(file, e);
            }
        }
    }

    private static InputException problem(Path file, IOException failure) {
        return new InputException(UserFiles.about(file, UserFiles.cause(failure)));
    }
}
