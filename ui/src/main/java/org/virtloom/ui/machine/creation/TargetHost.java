package org.virtloom.ui.machine.creation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;

/** The host that the wizard is about, and what it offers. */
final class TargetHost {
    private record Subject(HostViewModel host, String platform) {}

    private record Answer(HostOffer offer, List<String> discs) {}

    final Field field;
    final Field platform = new Field("platform", Messages.get("creation.platform"), Field.Kind.CHOICE, "");
    final Signal changed = new Signal();
    final JobsViewModel jobs;
    private final Map<HostViewModel, HostScope> scopes = new HashMap<>();
    private final Function<HostViewModel, HostScope> newScope;
    private final List<HostViewModel> hosts;
    private final Loader<Subject, Answer> loader;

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
        loader = new Loader<>(
                jobs.ui(),
                Subject::host,
                subject -> ChoiceQueries.forNewMachine(
                                subject.host().connection().uri(), subject.platform())
                        .and(ChoiceQueries.MEDIA, Answer::new));
        loader.changed().listen(this::offerPlatforms);
        loader.changed().listen(changed::fire);
        platform.shownWhen(Bindings.size(platform.choices()).greaterThan(1));
        field.value().subscribe(chosen -> {
            platform.value().set("");
            loader.setSubject(Optional.of(new Subject(host(), "")));
        });
        platform.value().subscribe((before, key) -> loader.setSubject(Optional.of(new Subject(host(), key))));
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
        return loader.value().map(Answer::offer);
    }

    /** The paths of the ISO images in its pools. */
    List<String> discs() {
        return loader.value().map(Answer::discs).orElse(List.of());
    }

    void reload() {
        loader.reload();
    }

    boolean isReading() {
        return loader.isReading();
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
                        Content.CAPABILITIES,
                        Command.always("reload", Messages.get("resources.reload"), loader::reload))
                .map(blank -> blank.text().isEmpty() ? blank.title() : blank.title() + ": " + blank.text())
                .orElse("");
    }

    // The host's best platform has no key, so that it can be selected before the host has answered.
    private void offerPlatforms() {
        offer().map(HostOffer::platforms)
                .map(all -> all.stream()
                        .map(each -> new Field.Choice(
                                each.equals(all.get(0)) ? "" : each.key(),
                                each.words().toString()))
                        .toList())
                .filter(choices -> !choices.equals(platform.choices()))
                .ifPresent(platform::offer);
    }
}
