package org.virtloom.ui.fleet.jobs;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Prompts;

/** Asks before the program ends while a job still needs it, or an edit is {@code unapplied}. */
public record QuitGuard(JobsViewModel jobs, List<String> unapplied, Prompts prompts) {
    private static final int MOST_NAMED = 5;

    public void attempt(Runnable quit) {
        List<String> ofJobs = jobs.all().stream()
                .filter(job -> job.isRunning())
                .map(job -> job.job().quitWarning().toString())
                .filter(warning -> !warning.isEmpty())
                .toList();
        List<String> warnings =
                Stream.concat(ofJobs.stream(), unapplied.stream()).toList();
        if (warnings.isEmpty()) {
            quit.run();
            return;
        }
        String named = warnings.stream().limit(MOST_NAMED).collect(Collectors.joining("\n\n"));
        prompts.confirm(
                new Prompts.Question(
                        ofJobs.isEmpty()
                                ? Messages.get("jobs.quit.unapplied")
                                : Messages.get("jobs.quit.title", ofJobs.size()),
                        warnings.size() > MOST_NAMED
                                ? named + "\n\n" + Messages.get("jobs.quit.more", warnings.size() - MOST_NAMED)
                                : named,
                        Messages.get("jobs.quit.button")),
                quit);
    }
}
