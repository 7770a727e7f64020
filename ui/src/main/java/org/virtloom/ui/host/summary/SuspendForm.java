package org.virtloom.ui.host.summary;

import java.util.List;
import org.virtloom.connection.api.host.HostSummary;
import org.virtloom.model.host.SuspendTarget;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.ui.host.items.HostJob;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Units;

/** The form that puts a host to sleep for a time. */
final class SuspendForm {
    private static final int MOST_MINUTES = 7 * 24 * 60;

    private SuspendForm() {}

    static FormViewModel of(HostScope scope, List<SuspendTarget> targets, int running) {
        Field target = Inputs.choice(
                "target", Messages.get("host.suspendTo"), targets, kind -> Messages.of("host.target", kind));
        Field minutes = Inputs.text("minutes", Messages.get("host.minutes"), "30")
                .check(text -> Inputs.require(
                        XmlNumbers.whole(text)
                                .filter(number -> number >= 2 && number <= MOST_MINUTES)
                                .isPresent(),
                        Text.of("networks.badNumber", 2, MOST_MINUTES)));
        String title = Messages.get("host.suspendTitle", scope.host().name());
        String guests = running == 0 ? Messages.get("host.noneRunning") : Messages.count("host.standStill", running);
        return new FormViewModel(
                        title,
                        guests + " " + Messages.get("host.suspendIntro"),
                        Messages.get("host.suspendButton"),
                        List.of(target, minutes),
                        () -> {
                            SuspendTarget chosen = SuspendTarget.valueOf(target.text());
                            long seconds = 60 * XmlNumbers.whole(minutes.text()).orElseThrow();
                            return scope.start(
                                    HostJob.of(
                                            Messages.get("host.suspendJob"),
                                            Messages.get(
                                                    "host.suspended",
                                                    Units.dateAndTime(System.currentTimeMillis() + 1000 * seconds)),
                                            "nodesuspend",
                                            Words.of(chosen),
                                            Long.toString(seconds)),
                                    driver -> new HostSummary(driver).suspend(chosen, seconds));
                        })
                .destructive();
    }
}
