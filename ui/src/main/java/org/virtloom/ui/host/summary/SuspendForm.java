package org.virtloom.ui.host.summary;

import java.util.List;
import java.util.Set;
import org.virtloom.connection.operation.host.SuspendHost;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.host.SuspendTarget;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Numbers;
import org.virtloom.model.text.Text;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form that puts a host to sleep for a time. */
final class SuspendForm {

    private SuspendForm() {}

    static FormViewModel of(HostScope scope, List<SuspendTarget> targets, int running) {
        Field target = Inputs.choice(
                "target", Messages.get("host.suspendTo"), targets, kind -> Messages.of("host.target", kind));
        Field minutes = Inputs.text("minutes", Messages.get("host.minutes"), "30")
                .check(text -> Inputs.require(
                        Numbers.whole(text)
                                .filter(number ->
                                        number >= SuspendTarget.LEAST_MINUTES && number <= SuspendTarget.MOST_MINUTES)
                                .isPresent(),
                        Text.of("networks.badNumber", SuspendTarget.LEAST_MINUTES, SuspendTarget.MOST_MINUTES)));
        String title = Messages.get("host.suspendTitle", scope.host().name());
        String guests = running == 0 ? Messages.get("host.noneRunning") : Messages.get("host.standStill", running);
        return new FormViewModel(
                        title,
                        guests + " " + Messages.get("host.suspendIntro"),
                        Messages.get("host.suspendButton"),
                        List.of(target, minutes),
                        () -> scope.submit(
                                new SuspendHost(
                                        scope.connection(),
                                        SuspendTarget.valueOf(target.text()),
                                        Numbers.whole(minutes.text()).orElseThrow()),
                                running == 0 ? Accepted.NONE : Accepted.ids(Set.of(SuspendHost.MACHINES_STAND_STILL))))
                .destructive();
    }
}
