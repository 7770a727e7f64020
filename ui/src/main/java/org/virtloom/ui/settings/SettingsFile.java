package org.virtloom.ui.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.virtloom.connection.files.DraftFile;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.HeapRoom;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.UserFiles;

/** The settings on disk. Content that cannot be parsed is kept in a separate file, and the rest is used. */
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
            Settings settings = json.read();
            if (json.isNewer()) {
                warnings.accept(Messages.get("settings.newer", file));
            } else if (!json.faults().isEmpty()) {
                update(UnaryOperator.identity());
            }
            return settings;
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

    /** Applies a change to what is on disk now, so that the changes of another Virtloom instance are kept. */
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
                    save(json, change.apply(json.read()));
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
            return parse(content);
        } catch (InputException damage) {
            Path aside = aside();
            Files.move(file, aside);
            warnings.accept(Messages.get("settings.damaged", String.valueOf(damage.getMessage()), aside));
            return SettingsJson.empty();
        }
    }

    private static SettingsJson parse(byte[] content) throws InputException {
        return SettingsJson.parse(DecodedText.of(new HeapRoom().take(content, HeapRoom.Format.JSON))
                .text());
    }

    private void save(SettingsJson json, Settings settings) throws IOException {
        byte[] content = json.write(settings).getBytes(UTF_8);
        if (json.faults().isEmpty()) {
            DraftFile.writePrivate(file, content);
            return;
        }
        Path aside = aside();
        DraftFile.writePrivate(aside, Files.readAllBytes(file));
        DraftFile.writePrivate(file, content);
        warnings.accept(Messages.get("settings.mended", String.join("; ", json.faults()), aside));
    }

    private Path aside() {
        return file.resolveSibling(
                file.getFileName() + ".damaged-" + STAMP.format(ZonedDateTime.now(ZoneId.systemDefault())));
    }

    private String describe(Exception failure) {
        return failure instanceof IOException io
                ? file + ": " + UserFiles.cause(io)
                : String.valueOf(failure.getMessage());
    }
}
