package org.virtloom.ui.machine.creation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;

/** The host that the wizard is about, and what it offers. */
final class TargetHost {
    final Field field;
    final Signal changed = new Signal();
    final JobsViewModel jobs;
    private final Map<HostViewModel, HostScope> scopes = new HashMap<>();
    private final Function<HostViewModel, HostScope> newScope;
    private final List<HostViewModel> hosts;
    private final Loader<HostViewModel, HostOffer> loader;

    TargetHost(
            List<HostViewModel> hosts,
            HostViewModel first,
            JobsViewModel jobs,
            ObservableValue<Boolean> open,
            Function<HostViewModel, HostScope> newScope) {
        this.newScope = newScope;
        this.hosts = hosts;
        this.jobs = jobs;
        field = new Field(
                        "host",
                        Messages.get("creation.host"),
                        Field.Kind.CHOICE,
                        Integer.toString(hosts.indexOf(first)))
                .offer(IntStream.range(0, hosts.size())
                        .mapToObj(index -> new Field.Choice(
                                Integer.toString(index), hosts.get(index).name()))
                        .toList());
        loader = new Loader<>(jobs.ui(), Function.identity(), host -> ChoiceQueries.FOR_NEW_MACHINE);
        loader.changed().listen(changed::fire);
        field.value().subscribe(chosen -> loader.setSubject(Optional.of(host())));
        // Only while it is open, so that the host does not keep a closed wizard alive.
        field.value().flatMap(chosen -> host().state()).when(open).subscribe(state -> {
            loader.setInView(state == ConnectionState.CONNECTED);
            changed.fire();
        });
    }

    HostViewModel host() {
        return hosts.get(Integer.parseInt(field.text()));
    }

    HostScope scope() {
        return scopes.computeIfAbsent(host(), newScope);
    }

    Optional<HostOffer> offer() {
        return loader.value();
    }

    Optional<GuestPlatform> platform() {
        return offer().flatMap(HostOffer::platform);
    }

    /** Why nothing can be made there now; empty when it can. */
    String obstacle() {
        if (!scope().obstacle().isEmpty()) {
            return scope().obstacle();
        }
        return loader.blank(
                        Messages.get("creation.capabilities"),
                        Command.always("reload", Messages.get("resources.reload"), loader::reload))
                .map(blank -> blank.text().isEmpty() ? blank.title() : blank.title() + ": " + blank.text())
                .orElse("");
    }
}
