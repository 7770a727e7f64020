package org.virtloom.ui.fleet;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.host.HostState;
import org.virtloom.connection.inventory.Change;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Tone;

/** Tells the user what happens on one host: in the event log, and with a notice while its connection is lost. */
record ConnectionNews(HostViewModel host, Notices notices, ActivityLog events) {
    void tell(Change.Happened event) {
        events.add(host.name(), event);
    }

    void tell(HostState before, HostState now) {
        // A notice that was dismissed stays away until there is news.
        now.problem()
                .filter(problem -> !before.problem().map(Failure::cause).equals(Optional.of(problem.cause())))
                .ifPresent(problem -> {
                    log(EventKind.HOST_FAILED, problem.cause().toString());
                    if (now.is(ConnectionState.LOST)) {
                        showLoss(problem, now.retries());
                    }
                });
        if (now.problem().isEmpty()) {
            notices.dismiss(noticeKey());
        }
        if (now.is(ConnectionState.CONNECTED)) {
            log(EventKind.HOST_CONNECTED, "");
        } else if (now.is(ConnectionState.DISCONNECTED) && before.is(ConnectionState.CONNECTED)) {
            log(EventKind.HOST_DISCONNECTED, "");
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

    private void log(EventKind kind, String detail) {
        events.add(host.scheduler().now(), host.name(), kind, detail);
    }

    private String noticeKey() {
        return "host " + host.entry().target();
    }
}
