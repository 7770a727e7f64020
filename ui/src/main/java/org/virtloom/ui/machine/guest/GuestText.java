package org.virtloom.ui.machine.guest;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.virtloom.model.guest.GuestReport;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.RoughDuration;
import org.virtloom.ui.kit.Units;

/** Puts a guest's report into words. */
final class GuestText {
    /** A caption and its value; {@code told} is false where the value only says that the agent gave none. */
    record Fact(String caption, String value, boolean told) {}

    private static final long CLOCK_TOLERANCE_SECONDS = 2;

    private GuestText() {}

    static List<Fact> facts(GuestReport report) {
        if (report.isEmpty()) {
            return List.of();
        }
        List<Fact> facts = new ArrayList<>();
        facts.add(fact(Messages.get("guest.system"), report.system()));
        if (!report.kernel().isEmpty()) {
            facts.add(fact(Messages.get("guest.kernel"), report.kernel()));
        }
        facts.add(fact(Messages.get("guest.hostName"), report.hostName()));
        facts.add(fact(
                Messages.get("guest.users"),
                report.users().map(GuestText::users).orElse("")));
        facts.add(fact(
                Messages.get("guest.clock"),
                report.clockAhead().map(GuestText::clock).orElse("")));
        if (report.fileSystems().orElse(List.of()).isEmpty()) {
            facts.add(fact(
                    Messages.get("guest.fileSystems"),
                    report.fileSystems().isPresent() ? Messages.get("guest.noFileSystems") : ""));
        }
        return facts;
    }

    static String usage(GuestReport.FileSystem system) {
        return Double.isNaN(system.usedShare())
                ? system.type()
                : Messages.get(
                        "guest.usage",
                        Units.bytes(system.usedBytes()),
                        Units.bytes(system.totalBytes()),
                        system.type());
    }

    private static Fact fact(String caption, String value) {
        return new Fact(caption, value.isEmpty() ? Messages.get("guest.notTold") : value, !value.isEmpty());
    }

    private static String users(List<String> names) {
        return names.isEmpty() ? Messages.get("guest.noUsers") : String.join(", ", names);
    }

    private static String clock(Duration ahead) {
        Duration gap = ahead.abs();
        if (gap.toSeconds() < CLOCK_TOLERANCE_SECONDS) {
            return Messages.get("guest.clock.right");
        }
        RoughDuration span = RoughDuration.of(gap);
        return ahead.isNegative()
                ? Messages.of("guest.clock.behind", span.unit(), span.count())
                : Messages.of("guest.clock.ahead", span.unit(), span.count());
    }
}
