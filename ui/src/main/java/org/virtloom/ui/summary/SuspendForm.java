package org.virtloom.ui.summary;

import java.util.List;
import org.virtloom.connection.api.HostSummary;
import org.virtloom.model.host.SuspendTarget;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.ui.common.Field;
import org.virtloom.ui.common.FormViewModel;
import org.virtloom.ui.common.Units;
import org.virtloom.ui.resources.HostJob;
import org.virtloom.ui.resources.HostScope;
import org.virtloom.ui.resources.Inputs;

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
                        Messages.get("networks.badNumber", 2, MOST_MINUTES)));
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
