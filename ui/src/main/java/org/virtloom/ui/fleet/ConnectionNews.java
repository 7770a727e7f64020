package org.virtloom.ui.fleet;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.host.HostState;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Tone;

/** Shows a notice while a host's connection is lost. */
record ConnectionNews(HostViewModel host, Notices notices) {
    void tell(HostState before, HostState now) {
        // A dismissed notice is shown again only when the cause changes.
        now.problem()
                .filter(problem -> !before.problem().map(Failure::cause).equals(Optional.of(problem.cause())))
                .filter(problem -> now.is(ConnectionState.LOST))
                .ifPresent(problem -> showLoss(problem, now.retries()));
        if (now.problem().isEmpty()) {
            notices.dismiss(noticeKey());
        }
    }

    private void showLoss(Failure problem, boolean retries) {
        notices.show(new Notices.Notice(
                noticeKey(),
                retries ? Tone.WARNING : Tone.BAD,
                Messages.get("hosts.lost", host.name(), problem.cause())
                        + (retries ? " " + Messages.get("hosts.retrying") : ""),
                problem.detail(),
                List.of(Command.always("reconnect", Messages.get("hosts.reconnect"), host::connect))));
    }

    private String noticeKey() {
        return "host " + host.entry().target();
    }
}
