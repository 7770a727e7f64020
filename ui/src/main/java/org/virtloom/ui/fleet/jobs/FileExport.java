package org.virtloom.ui.fleet.jobs;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.files.DraftFile;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Writes a file off the UI thread. */
public final class FileExport {
    /** Makes a file's bytes, off the UI thread. */
    public interface Content {
        byte[] bytes() throws IOException;
    }

    private static final int LONGEST_NAME = 60;
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("uuuu-MM-dd-HHmmss", Locale.ROOT);

    private FileExport() {}

    /** Ends in what to tell the user. */
    public static CompletableFuture<String> write(Path file, Content content) {
        return CompletableFuture.supplyAsync(() -> writeNow(file, content), task -> Worker.spawn("export", task));
    }

    /** A name that every file system takes, with the time in it. */
    public static String name(String subject, String ending) {
        String plain = subject.replaceAll("[^\\p{L}\\p{N}]+", "-").replaceAll("^-|-$", "");
        String name = plain.codePoints()
                .limit(LONGEST_NAME)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        return (name.isEmpty() ? "" : name + "-") + STAMP.format(LocalDateTime.now(ZoneId.systemDefault())) + "."
                + ending;
    }

    private static String writeNow(Path file, Content content) {
        try {
            DraftFile.write(file, content.bytes());
            return Messages.get("performance.exportDone", file);
        } catch (IOException e) {
            String cause = e instanceof NoSuchFileException
                    ? Messages.get("performance.noFolder")
                    : UserFiles.cause(e).toString();
            throw new CompletionException(new InputException(Text.of("performance.exportFailed", file, cause)));
        }
    }
}
