package org.virtloom.ui.machine.performance;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.FileExport;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;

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

    private final Selection selection;
    private final JobsViewModel jobs;

    ExportViewModel(Selection selection, JobsViewModel jobs) {
        this.selection = selection;
        this.jobs = jobs;
    }

    /** {@code capture} runs before the user is asked, so the file holds what was shown when the user clicked. */
    Command command(Format format, Chooser chooser, Function<MachineViewModel, FileExport.Content> capture) {
        return new Command(
                "export-" + Words.of(format),
                Messages.of("performance.exportAs", format),
                selection.derive(machine -> "", Messages.get("machines.obstacle.none")),
                () -> selection.get().ifPresent(machine -> {
                    FileExport.Content content = capture.apply(machine);
                    // Use the name exactly as chosen. Adding an extension could overwrite a file that the user did not
                    // confirm.
                    chooser.choose(format, FileExport.name(machine.name(), Words.of(format)))
                            .ifPresent(file -> save(machine, file, content));
                }));
    }

    private void save(MachineViewModel machine, Path file, FileExport.Content content) {
        jobs.track(
                machine,
                FileExport.start(Text.of("performance.exportJob", machine.name()), file, content, jobs.scheduler()));
    }
}
