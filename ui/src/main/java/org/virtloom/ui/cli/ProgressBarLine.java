package org.virtloom.ui.cli;

import java.util.List;
import java.util.stream.Collectors;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.QueuedJob;
import org.virtloom.model.job.Progress;
import org.virtloom.ui.kit.Units;

/** One line at the bottom of a terminal with the progress of the oldest running job. It prints nothing into a pipe. */
final class ProgressBarLine {
    private static final int BAR = 20;
    private static final int COLUMNS = 79;

    private final Terminal terminal;
    private final List<QueuedJob<?>> jobs;
    private String shown = "";

    ProgressBarLine(Terminal terminal, List<QueuedJob<?>> jobs) {
        this.terminal = terminal;
        this.jobs = jobs;
        jobs.forEach(queued -> queued.job().listen(this::update));
    }

    /** Prints whole lines above it. */
    synchronized void around(Runnable printing) {
        show("");
        printing.run();
        update();
    }

    private synchronized void update() {
        show(jobs.stream()
                .filter(queued -> !queued.isWaiting() && !queued.job().outcome().isDone())
                .findFirst()
                .map(queued -> line(queued.job()))
                .orElse(""));
    }

    private static String line(Job<?> job) {
        String bar = job.progress()
                .map(Progress::share)
                .filter(share -> !share.isNaN())
                .map(share -> (int) Math.round(share * BAR))
                .map(filled -> "[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] ")
                .orElse(job.description().title() + ": ");
        return (bar + Units.activity(job.note(), job.progress()))
                .codePoints()
                .limit(COLUMNS)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    }

    private void show(String line) {
        if (terminal.interactive() && !line.equals(shown)) {
            // Spaces rather than an escape sequence, which older Windows consoles would print.
            terminal.err().print("\r" + " ".repeat(shown.isEmpty() ? 0 : COLUMNS) + "\r" + line);
            terminal.err().flush();
            shown = line;
        }
    }
}
