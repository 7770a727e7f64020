package org.virtloom.model.activity;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/**
 * The state of a job at {@code endMillis}. Texts are stored as finished sentences, not as message keys, because other
 * versions of Virtloom read them.
 *
 * @param plan the name of the backup plan that it belongs to, or empty
 * @param outcome empty while it runs
 * @param expected the events that it causes, by machine
 */
public record JobRecord(
        String id,
        String writer,
        Source source,
        String plan,
        long millis,
        long endMillis,
        List<HostRef> hosts,
        Optional<MachineRef> machine,
        String title,
        boolean backup,
        Optional<Outcome.Kind> outcome,
        String message,
        Map<UUID, ExpectedEvents> expected)
        implements ActivityRecord {
    private static final int LONGEST_TEXT = 2000;

    public JobRecord {
        title = bounded(title);
        message = bounded(message);
    }

    /** Marks a job whose process exited before the job ended. {@code lastMillis} is when it was last known to run. */
    public JobRecord abandoned(long lastMillis) {
        return new JobRecord(
                id,
                writer,
                source,
                plan,
                millis,
                lastMillis,
                hosts,
                machine,
                title,
                backup,
                Optional.of(Outcome.Kind.UNKNOWN),
                Text.of("activity.abandoned").toString(),
                expected);
    }

    public boolean isRunning() {
        return outcome.isEmpty();
    }

    boolean succeeded() {
        return outcome.equals(Optional.of(Outcome.Kind.SUCCEEDED));
    }

    /** Whether it ran at any moment of a span of time. */
    boolean overlaps(long fromMillis, long toMillis) {
        return millis <= toMillis && (isRunning() || endMillis >= fromMillis);
    }

    ExpectedEvents expectedOf(UUID uuid) {
        return expected.getOrDefault(uuid, ExpectedEvents.NONE);
    }

    static String bounded(String text) {
        return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "…" : text;
    }
}
