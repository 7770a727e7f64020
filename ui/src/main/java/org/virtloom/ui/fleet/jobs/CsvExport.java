package org.virtloom.ui.fleet.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Command;

/** Saves a table to a file that the user chooses, as a job. */
public record CsvExport(JobsViewModel jobs, Chooser chooser) {
    /** Asks where to save, and for consent when that replaces a file. */
    public interface Chooser {
        void choose(String title, String suggestedName, Consumer<Path> chosen);
    }

    /** The file contains what was shown when the user clicked. */
    public Command command(String id, String label, String name, Supplier<String> csv) {
        String title = label.replace("…", "");
        return Command.always(id, label, () -> {
            byte[] content = CurrentLanguage.forScripts(csv).getBytes(UTF_8);
            chooser.choose(
                    title,
                    FileExport.name(name, "csv"),
                    file -> jobs.track(
                            file, FileExport.start(Text.verbatim(title), file, () -> content, jobs.scheduler())));
        });
    }
}
