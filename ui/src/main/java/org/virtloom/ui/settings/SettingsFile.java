package org.virtloom.ui.settings;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.UserFiles;

/** The settings on disk. A file that cannot be understood is never overwritten. */
public final class SettingsFile {
    private static final int SIZE_LIMIT_MEBIBYTES = 8;
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss-SSS");

    private final Path file;
    private final Consumer<String> warnings;

    public SettingsFile(Path file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    public Settings load() {
        try {
            SettingsJson json = readOrSetAside();
            if (json.isNewer()) {
                warnings.accept(Messages.get("settings.newer", file));
                return readOrDefaults(json);
            }
            return json.read();
        } catch (InputException | IOException e) {
            warnings.accept(Messages.get("settings.unreadable", describe(e)));
            return Settings.DEFAULTS;
        }
    }

    /** Reads what can be read, and leaves the disk as it is. */
    public Settings peek() {
        try {
            return parse(UserFiles.read(file, SIZE_LIMIT_MEBIBYTES)).read();
        } catch (InputException e) {
            return Settings.DEFAULTS;
        }
    }

    /** Applies a change to what is on disk now, so that another running copy's changes survive. */
    public void update(UnaryOperator<Settings> change) {
        try {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            try (FileChannel guard = FileChannel.open(
                    file.resolveSibling("settings.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                guard.lock();
                SettingsJson json = readOrSetAside();
                if (json.isNewer()) {
                    warnings.accept(Messages.get("settings.newer", file));
                } else {
                    replace(json.write(change.apply(json.read())));
                }
            }
        } catch (InputException | IOException e) {
            warnings.accept(Messages.get("settings.unsaved", describe(e)));
        }
    }

    private SettingsJson readOrSetAside() throws InputException, IOException {
        if (Files.notExists(file)) {
            return SettingsJson.empty();
        }
        byte[] content = UserFiles.read(file, SIZE_LIMIT_MEBIBYTES);
        try {
            SettingsJson json = parse(content);
            if (!json.isNewer()) {
                json.read();
            }
            return json;
        } catch (InputException damage) {
            Path aside = file.resolveSibling(
                    file.getFileName() + ".damaged-" + STAMP.format(ZonedDateTime.now(ZoneId.systemDefault())));
            Files.move(file, aside);
            warnings.accept(Messages.get("settings.damaged", String.valueOf(damage.getMessage()), aside));
            return SettingsJson.empty();
        }
    }

    private static SettingsJson parse(byte[] content) throws InputException {
        return SettingsJson.parse(DecodedText.of(content).text());
    }

    private static Settings readOrDefaults(SettingsJson json) {
        try {
            return json.read();
        } catch (InputException e) {
            return Settings.DEFAULTS;
        }
    }

    private void replace(String text) throws IOException {
        // The file may be a link into someone's collection of dotfiles, and must stay one.
        Path real = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        Path draft = Files.createTempFile(requireNonNull(real.getParent()), "settings", ".tmp");
        try {
            Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.move(draft, real, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private String describe(Exception failure) {
        return failure instanceof IOException io
                ? file + ": " + UserFiles.cause(io)
                : String.valueOf(failure.getMessage());
    }
}
