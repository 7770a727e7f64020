package org.virtloom.ui.performance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.UserFiles;
import org.virtloom.model.text.Words;
import org.virtloom.ui.common.Command;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.jobs.JobViewModel;
import org.virtloom.ui.jobs.JobsViewModel;

/** Saves the page in view to a file, as a job, so that the window does not wait for the disk. */
public final class ExportViewModel {
    /** The kinds of file. */
    public enum Format {
        PNG,
        CSV
    }

    /** Asks where to save, and for consent when that replaces a file. Empty when the user cancels. */
    public interface Chooser {
        Optional<Path> choose(Format format, String suggestedName);
    }

    /** Makes a file's bytes, off the UI thread. */
    public interface Content {
        byte[] bytes() throws IOException;
    }

    private static final int LONGEST_NAME = 60;
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("uuuu-MM-dd-HHmmss", Locale.ROOT);

    private final Selection selection;
    private final JobsViewModel jobs;

    ExportViewModel(Selection selection, JobsViewModel jobs) {
        this.selection = selection;
        this.jobs = jobs;
    }

    /** {@code capture} runs before the user is asked, so the file holds what was on show at the click. */
    Command command(Format format, Chooser chooser, Function<MachineViewModel, Content> capture) {
        return new Command(
                "export-" + Words.of(format),
                Messages.of("performance.exportAs", format),
                selection.derive(machine -> "", Messages.get("machines.obstacle.none")),
                () -> selection.get().ifPresent(machine -> {
                    Content content = capture.apply(machine);
                    // The name is used as chosen: with an ending added, it could be a file that nobody agreed to
                    // replace.
                    chooser.choose(format, fileName(machine.name(), format))
                            .ifPresent(file -> save(machine, file, content));
                }));
    }

    private void save(MachineViewModel machine, Path file, Content content) {
        jobs.track(
                new JobViewModel.Description(machine, Messages.get("performance.exportJob", machine.name()), ""),
                write(file, content));
    }

    /** Writes a file in the background, and ends in what to tell the user. */
    public static CompletableFuture<String> write(Path file, Content content) {
        return CompletableFuture.supplyAsync(() -> writeNow(file, content), task -> Worker.spawn("export", task));
    }

    private static String writeNow(Path file, Content content) {
        try {
            Files.write(file, content.bytes());
            return Messages.get("performance.exportDone", file);
        } catch (IOException e) {
            String cause = e instanceof NoSuchFileException ? Messages.get("performance.noFolder") : UserFiles.cause(e);
            throw new CompletionException(new InputException(Messages.get("performance.exportFailed", file, cause)));
        }
    }

    public static String fileName(String machine, Format format) {
        String plain = machine.replaceAll("[^\\p{L}\\p{N}]+", "-").replaceAll("^-|-$", "");
        String name = plain.codePoints()
                .limit(LONGEST_NAME)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        return (name.isEmpty() ? "" : name + "-") + STAMP.format(LocalDateTime.now(ZoneId.systemDefault())) + "."
                + Words.of(format);
    }
}
