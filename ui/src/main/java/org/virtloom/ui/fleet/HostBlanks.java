package org.virtloom.ui.fleet;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;

/** The placeholders that are shown instead of a host's machines while it is not connected. */
public final class HostBlanks {
    private HostBlanks() {}

    public static Optional<Blank> of(HostViewModel host) {
        String address = host.entry().address();
        Failure problem = host.problem().orElse(new Failure(Text.NONE, ""));
        return switch (host.state().getValue()) {
            case CONNECTED -> Optional.empty();
            case CONNECTING ->
                Optional.of(Blank.of(
                        Blank.Kind.LOADING,
                        Messages.get("hosts.connectingTo", host.name()),
                        address,
                        Command.always("blank-cancel", Messages.get("common.cancel"), host::disconnect)));
            case DISCONNECTED ->
                Optional.of(Blank.of(
                        Blank.Kind.OFFLINE,
                        Messages.get("hosts.offline", host.name()),
                        address,
                        Command.always("blank-connect", Messages.get("hosts.connect"), host::connect)));
            case FAILED, LOST ->
                Optional.of(new Blank(
                        Blank.Kind.FAILED,
                        Messages.get("hosts.failed", host.name()),
                        problem.cause().toString(),
                        problem.detail(),
                        List.of(Command.always("blank-connect", Messages.get("hosts.retry"), host::connect))));
        };
    }
}
