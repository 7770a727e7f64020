package org.virtloom.ui.fleet.jobs;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.files.DraftFile;
import org.virtloom.connection.operation.Job;
import org.virtloom.model.job.Outcome;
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

    /** Starts the writing as a job. */
    public static Job<Path> start(Text title, Path file, Content content, Scheduler scheduler) {
        Job<Path> job = new Job<>(Job.Description.of(title, ""), scheduler);
        Futures.whenDone(
                CompletableFuture.supplyAsync(() -> write(file, content), task -> Worker.spawn("export", task)),
                Runnable::run,
                job::end,
                fault -> job.end(Outcome.of(Outcome.Kind.FAILED, Failures.of(fault))));
        return job;
    }

    /** A file name that contains the time and is valid on every file system. */
    public static String name(String subject, String ending) {
        String plain = subject.replaceAll("[^\\p{L}\\p{N}]+", "-").replaceAll("^-|-$", "");
        String name = plain.codePoints()
                .limit(LONGEST_NAME)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        return (name.isEmpty() ? "" : name + "-") + STAMP.format(LocalDateTime.now(ZoneId.systemDefault())) + "."
                + ending;
    }

    private static Outcome<Path> write(Path file, Content content) {
        try {
            DraftFile.write(file, content.bytes());
            return Outcome.succeeded(Text.of("performance.exportDone", file), file);
        } catch (IOException e) {
            return Outcome.of(
                    Outcome.Kind.FAILED,
                    Text.of(
                            "performance.exportFailed",
                            file,
                            e instanceof NoSuchFileException ? Text.of("performance.noFolder") : UserFiles.cause(e)));
        }
    }
}
