package org.virtloom.connection.console.spice.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.job.Progress;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Sends files that were dropped together to the guest, one after the other, as one job. */
public final class FileDrop {
    private static final Duration PROGRESS_PAUSE = Duration.ofMillis(100);

    private final Agent agent;
    private final List<Path> files;
    private final Scheduler clock;
    private final Job<Done> job;
    private final long started;
    private long reported;
    private int arrived;

    private FileDrop(Agent agent, List<Path> files, String machine, Scheduler clock) {
        this.agent = agent;
        this.files = List.copyOf(files);
        this.clock = clock;
        started = clock.nanos();
        reported = started;
        job = new Job<>(
                Job.Description.of(
                        files.size() == 1
                                ? Text.of("sharing.files.title", nameOf(files.get(0)), machine)
                                : Text.of("sharing.files.titleOfMany", files.size(), machine),
                        ""),
                clock);
        job.setActions(List.of(Job.Action.of("cancel", Text.of("common.cancel"), job::cancel)));
        job.setQuitWarning(Text.of("sharing.files.quitWarning"));
    }

    public static Job<Done> start(Agent agent, List<Path> files, String machine, Scheduler clock) {
        FileDrop drop = new FileDrop(agent, files, machine, clock);
        Worker.spawn("spice-files", () -> drop.job.end(drop.run()));
        return drop.job;
    }

    private Outcome<Done> run() {
        Optional<Path> unfit =
                files.stream().filter(file -> !Files.isRegularFile(file)).findFirst();
        if (unfit.isPresent()) {
            return Outcome.of(Outcome.Kind.FAILED, Text.of("sharing.files.notAFile", nameOf(unfit.get())));
        }
        long total = files.stream().mapToLong(file -> file.toFile().length()).sum();
        job.setProgress(Optional.of(new Progress(0, total, Double.NaN)));
        long done = 0;
        for (Path file : files) {
            long before = done;
            try {
                if (!agent.upload(file, job, sent -> report(before + sent, total))) {
                    return stopped(Outcome.Kind.CANCELLED, file, new Failure(Text.NONE, ""));
                }
            } catch (IOException e) {
                return stopped(Outcome.Kind.FAILED, file, new Failure(UserFiles.cause(e), ""));
            } catch (RuntimeException e) {
                return stopped(Outcome.Kind.FAILED, file, Failures.of(Futures.unwrap(e)));
            }
            done += file.toFile().length();
            arrived++;
        }
        return Outcome.succeeded(Text.of("sharing.files.done", arrived));
    }

    private void report(long done, long total) {
        if (clock.since(reported).compareTo(PROGRESS_PAUSE) >= 0) {
            reported = clock.nanos();
            job.setProgress(Optional.of(new Progress(done, total, done * 1e9 / (reported - started))));
        }
    }

    private Outcome<Done> stopped(Outcome.Kind kind, Path file, Failure why) {
        Text text = Text.sentences(
                Text.of("sharing.files.notSent", nameOf(file)),
                why.cause(),
                arrived == 0 ? Text.NONE : Text.of("sharing.files.earlier", arrived));
        return Outcome.of(arrived == 0 ? kind : Outcome.Kind.PARTLY_DONE, new Failure(text, why.detail()));
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }
}
