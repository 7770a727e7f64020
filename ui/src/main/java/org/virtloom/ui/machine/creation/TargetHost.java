package org.virtloom.ui.machine.creation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.virtloom.connection.operation.create.Creation;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.host.items.HostReading;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;

/** The host that the wizard is about, and what it offers. */
final class TargetHost {
    final Field field;
    final Signal changed = new Signal();
    private final Map<HostViewModel, HostScope> scopes = new HashMap<>();
    private final Map<HostViewModel, HostReading<Creation.Offer>> offers = new HashMap<>();
    private final List<HostViewModel> hosts;
    private final Function<HostViewModel, HostScope> open;

    TargetHost(List<HostViewModel> hosts, HostViewModel first, Function<HostViewModel, HostScope> open) {
        this.hosts = hosts;
        this.open = open;
        field = new Field(
                        "host",
                        Messages.get("creation.host"),
                        Field.Kind.CHOICE,
                        Integer.toString(hosts.indexOf(first)))
                .offer(IntStream.range(0, hosts.size())
                        .mapToObj(index -> new Field.Choice(
                                Integer.toString(index), hosts.get(index).name()))
                        .toList());
        field.value().subscribe((before, after) -> changed.fire());
    }

    HostViewModel host() {
        return hosts.get(Integer.parseInt(field.text()));
    }

    HostScope scope() {
        return scopes.computeIfAbsent(host(), open);
    }

    Optional<Creation.Offer> offer() {
        return reading().value();
    }

    Optional<GuestPlatform> platform() {
        return offer().flatMap(Creation.Offer::platform);
    }

    /** Why nothing can be made there now; empty when it can. */
    String obstacle() {
        return scope().obstacle().isEmpty()
                ? reading()
                        .blank(Messages.get("creation.capabilities"))
                        .map(blank -> blank.text().isEmpty() ? blank.title() : blank.title() + ": " + blank.text())
                        .orElse("")
                : scope().obstacle();
    }

    private HostReading<Creation.Offer> reading() {
        return offers.computeIfAbsent(host(), unused -> {
            HostReading<Creation.Offer> reading =
                    HostReading.following(scope(), driver -> new Creation(driver).offer());
            reading.changed().listen(changed::fire);
            return reading;
        });
    }
}
