package org.virtloom.ui.fleet;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.virtloom.model.activity.ActivityEntry;
import org.virtloom.model.activity.HostRef;
import org.virtloom.model.activity.JobRecord;
import org.virtloom.model.activity.Source;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;

/** The display texts for an Activity entry. */
public final class EntryText {
    private EntryText() {}

    public static Tone tone(ActivityEntry entry) {
        if (entry.job().isEmpty()) {
            return entry.isTrouble() ? Tone.BAD : Tone.NEUTRAL;
        }
        return entry.job().flatMap(JobRecord::outcome).map(EntryText::tone).orElse(Tone.ACCENT);
    }

    public static Tone tone(Outcome.Kind kind) {
        return switch (kind) {
            case SUCCEEDED -> Tone.GOOD;
            case CANCELLED -> Tone.NEUTRAL;
            case PARTLY_DONE, UNKNOWN -> Tone.WARNING;
            case BLOCKED, FAILED -> Tone.BAD;
        };
    }

    public static String title(ActivityEntry entry) {
        return entry.title().toString();
    }

    public static String message(ActivityEntry entry) {
        return entry.message().toString();
    }

    /** Empty for an event. */
    public static String outcome(ActivityEntry entry) {
        return entry.job()
                .map(job -> job.outcome()
                        .map(kind -> Messages.of("activity.outcome", kind))
                        .orElseGet(() -> Messages.get("activity.running")))
                .orElse("");
    }

    public static String source(ActivityEntry entry) {
        String source = Messages.of("activity.source", entry.source());
        String plan = entry.job().map(JobRecord::plan).orElse("");
        return plan.isEmpty() ? source : Messages.get("activity.withPlan", source, plan);
    }

    public static String hosts(ActivityEntry entry) {
        return entry.hosts().stream().map(HostRef::name).collect(Collectors.joining(", "));
    }

    /** Empty where it has none. */
    public static String duration(ActivityEntry entry) {
        OptionalLong millis = entry.durationMillis();
        return millis.isEmpty() ? "" : Units.duration(millis.getAsLong() / 1000.0);
    }

    /** A short description, with any detail that is needed to avoid a misunderstanding. */
    static String brief(ActivityEntry entry) {
        if (entry.source() == Source.NOT_CONNECTED) {
            return Messages.get("activity.foundMark", title(entry));
        }
        return entry.job().isEmpty() || tone(entry) == Tone.GOOD
                ? title(entry)
                : Messages.get("activity.withOutcome", title(entry), outcome(entry));
    }

    static boolean wasBlocked(ActivityEntry entry) {
        return entry.job().flatMap(JobRecord::outcome).equals(Optional.of(Outcome.Kind.BLOCKED));
    }
}
