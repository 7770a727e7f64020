package org.virtloom.ui.activity;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virtloom.model.activity.JobRecord;

/** Identifies the running Virtloom instances, and tells whether one is still running. */
final class Writers {
    // The system gives a process's start only roughly.
    private static final Duration TOLERANCE = Duration.ofMinutes(1);

    private Writers() {}

    static String newName() {
        return ProcessHandle.current().pid() + "-"
                + Integer.toHexString(ThreadLocalRandom.current().nextInt());
    }

    /** A process that started after the job is a different process that reuses the same id. */
    static boolean stillRuns(JobRecord job) {
        Matcher name = Pattern.compile("(\\d{1,18})-.*").matcher(job.writer());
        Instant latest = Instant.ofEpochMilli(job.millis()).plus(TOLERANCE);
        return name.matches()
                && ProcessHandle.of(Long.parseLong(name.group(1)))
                        .filter(process -> process.info()
                                .startInstant()
                                .filter(latest::isBefore)
                                .isEmpty())
                        .isPresent();
    }
}
