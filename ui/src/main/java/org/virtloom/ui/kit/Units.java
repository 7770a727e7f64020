package org.virtloom.ui.kit;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.StringJoiner;
import org.virtloom.model.job.Progress;
import org.virtloom.model.text.Bytes;
import org.virtloom.model.text.DateAndTime;
import org.virtloom.model.text.Durations;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;

/** Figures with their units. NaN means no data. */
public final class Units {

    private Units() {}

    public static String bytes(double bytes) {
        return Double.isNaN(bytes) ? noData() : Bytes.words(bytes);
    }

    public static String bytesPerSecond(double rate) {
        return Double.isNaN(rate) ? noData() : Messages.get("common.perSecond", bytes(rate));
    }

    public static String operationsPerSecond(double rate) {
        return Double.isNaN(rate) ? noData() : Messages.get("common.iops", number(rate));
    }

    public static String percent(double share) {
        return Double.isNaN(share) ? noData() : Messages.get("common.percent", number(share));
    }

    /** Such as "40 % of 2 GiB · 12 MiB/s · 1 min 42 s left". */
    public static String progress(Progress progress) {
        if (Double.isNaN(progress.share())) {
            return Messages.get("jobs.working");
        }
        StringJoiner words = new StringJoiner(" · ");
        words.add(Messages.get(
                "common.partOf", percent(Math.floor(progress.share() * 100)), bytes((double) progress.total())));
        if (!Double.isNaN(progress.bytesPerSecond())) {
            words.add(bytesPerSecond(progress.bytesPerSecond()));
        }
        if (!Double.isNaN(progress.secondsLeft())) {
            words.add(Messages.get("common.timeLeft", duration(Math.max(1, progress.secondsLeft()))));
        }
        return words.toString();
    }

    /** What a job is doing, with its progress unless that is complete. */
    public static String activity(Text note, Optional<Progress> progress) {
        if (note.isEmpty()) {
            return progress.map(Units::progress).orElseGet(() -> Messages.get("jobs.working"));
        }
        return progress.filter(figures -> figures.share() < 1)
                .map(figures -> Messages.get("jobs.progressOf", note, progress(figures)))
                .orElseGet(note::toString);
    }

    public static String duration(double seconds) {
        return Double.isNaN(seconds)
                ? noData()
                : Durations.words(Duration.ofNanos((long) (seconds * 1e9))).toString();
    }

    public static String dateAndTime(long epochMillis) {
        return new DateAndTime(Instant.ofEpochMilli(epochMillis)).toString();
    }

    public static String clockTime(long epochMillis) {
        return DateTimeFormatter.ofPattern("HH:mm:ss")
                .format(Instant.ofEpochMilli(epochMillis).atZone(ZoneId.systemDefault()));
    }

    public static String noData() {
        return Messages.get("common.noData");
    }

    public static String number(double value) {
        return Bytes.number(value);
    }
}
