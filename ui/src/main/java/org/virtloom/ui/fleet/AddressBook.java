package org.virtloom.ui.fleet;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.guest.GuestAddress;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.network.Lease;

/** The IP addresses on one host. They are read only while something asks for them. */
public final class AddressBook {
    private static final Duration FRESH = Duration.ofMinutes(1);
    private static final int ANSWERS_AT_A_TIME = 20;

    private final HostViewModel host;
    private final Executor ui;
    private final Map<UUID, List<String>> asked = new HashMap<>();
    private Map<String, List<String>> leasesByMac = Map.of();
    private OptionalLong readNanos = OptionalLong.empty();
    private boolean reading;

    AddressBook(HostViewModel host, Executor ui) {
        this.host = host;
        this.ui = ui;
    }

    public List<String> of(MachineViewModel machine) {
        if (leasesByMac.isEmpty() && asked.isEmpty()) {
            return List.of();
        }
        List<String> leased = leased(machine);
        return leased.isEmpty() && machine.domain().state().isActive()
                ? asked.getOrDefault(machine.domain().uuid(), List.of())
                : leased;
    }

    public boolean isReading() {
        return reading;
    }

    /** The networks' leases come in one round; the running machines that have none are then asked one by one. */
    public void want() {
        if (reading
                || !host.is(ConnectionState.CONNECTED)
                || readNanos.stream()
                        .anyMatch(nanos -> host.scheduler().since(nanos).compareTo(FRESH) < 0)
                || host.machines().stream()
                        .anyMatch(machine -> machine.outline().isEmpty())) {
            return;
        }
        reading = true;
        Futures.whenDone(host.connection().read(MachineQueries.leases()), ui, this::take, failure -> take(List.of()));
    }

    private void take(List<Lease> leases) {
        leasesByMac = leases.stream()
                .collect(Collectors.groupingBy(
                        lease -> lease.mac().toLowerCase(Locale.ROOT),
                        Collectors.mapping(Lease::address, Collectors.toList())));
        ask(new ArrayDeque<>(host.machines().stream()
                .filter(machine ->
                        machine.domain().state().isActive() && leased(machine).isEmpty())
                .toList()));
        announce();
    }

    private void ask(Queue<MachineViewModel> waiting) {
        MachineViewModel machine = waiting.poll();
        if (machine == null || !host.is(ConnectionState.CONNECTED)) {
            reading = false;
            readNanos = OptionalLong.of(host.scheduler().nanos());
            announce();
            return;
        }
        Domain domain = machine.domain();
        boolean agent = !host.isReadOnly()
                && machine.outline()
                        .filter(outline -> outline.agent() == DomainOutline.Agent.CONNECTED)
                        .isPresent();
        Futures.whenDone(
                host.connection().read(MachineQueries.addresses(domain, agent)),
                ui,
                known -> {
                    asked.put(
                            domain.uuid(),
                            known.stream()
                                    .map(GuestAddress::address)
                                    .filter(address -> !address.matches("127\\..*|::1|fe80:.*"))
                                    .toList());
                    if (waiting.size() % ANSWERS_AT_A_TIME == 0) {
                        announce();
                    }
                    ask(waiting);
                },
                failure -> ask(waiting));
    }

    private List<String> leased(MachineViewModel machine) {
        return machine.outline().map(DomainOutline::interfaces).orElse(List.of()).stream()
                .flatMap(nic -> leasesByMac.getOrDefault(nic.mac(), List.of()).stream())
                .toList();
    }

    private void announce() {
        host.changed().fire();
    }
}
