package org.virtloom.ui.fleet;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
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

/** The IP addresses on one host. They are read only for the machines that something shows or searches. */
public final class AddressBook {
    private static final Duration FRESH = Duration.ofMinutes(1);
    // A machine that has just started gets its address without an event.
    private static final Duration FIRST_RETRY = Duration.ofSeconds(4);
    private static final int ANSWERS_AT_A_TIME = 20;

    /** When a machine's addresses were last looked up since it started, and how long the result is valid. */
    private record Lookup(int domainId, long nanos, Duration holds) {}

    private final HostViewModel host;
    private final Executor ui;
    private final Map<UUID, List<String>> asked = new HashMap<>();
    private final Map<UUID, Lookup> lookups = new HashMap<>();
    private Map<String, List<String>> leasesByMac = Map.of();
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

    /** Reads the DHCP leases of all networks first, and then queries each running machine that has no lease. */
    public void want(Collection<MachineViewModel> machines) {
        if (reading
                || !host.is(ConnectionState.CONNECTED)
                || machines.stream().anyMatch(machine -> machine.outline().isEmpty())
                || machines.stream().noneMatch(this::isDue)) {
            return;
        }
        List<MachineViewModel> due = machines.stream().filter(this::isDue).toList();
        reading = true;
        Futures.whenDone(
                host.connection().read(MachineQueries.leases()),
                ui,
                leases -> take(leases, due),
                failure -> take(List.of(), due));
    }

    private boolean isDue(MachineViewModel machine) {
        return machine.domain().state().isActive()
                && !machine.isHung()
                && machine.outline()
                        .filter(outline ->
                                !outline.interfaces().isEmpty() || outline.agent() == DomainOutline.Agent.CONNECTED)
                        .isPresent()
                && lastLookup(machine)
                        .filter(last -> host.scheduler().since(last.nanos()).compareTo(last.holds()) < 0)
                        .isEmpty();
    }

    private Optional<Lookup> lastLookup(MachineViewModel machine) {
        return Optional.ofNullable(lookups.get(machine.domain().uuid()))
                .filter(last -> last.domainId() == machine.domain().id());
    }

    private void take(List<Lease> leases, List<MachineViewModel> due) {
        leasesByMac = leases.stream()
                .collect(Collectors.groupingBy(
                        lease -> lease.mac().toLowerCase(Locale.ROOT),
                        Collectors.mapping(Lease::address, Collectors.toList())));
        ask(
                new ArrayDeque<>(due.stream()
                        .filter(machine -> leased(machine).isEmpty())
                        .toList()),
                due);
        announce();
    }

    private void ask(Queue<MachineViewModel> waiting, List<MachineViewModel> due) {
        MachineViewModel machine = waiting.poll();
        if (machine == null || !host.is(ConnectionState.CONNECTED)) {
            reading = false;
            due.forEach(this::noteLookup);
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
                    ask(waiting, due);
                },
                failure -> ask(waiting, due));
    }

    private void noteLookup(MachineViewModel machine) {
        Duration retry =
                lastLookup(machine).map(last -> last.holds().multipliedBy(2)).orElse(FIRST_RETRY);
        Duration holds = of(machine).isEmpty() && retry.compareTo(FRESH) < 0 ? retry : FRESH;
        lookups.put(
                machine.domain().uuid(),
                new Lookup(machine.domain().id(), host.scheduler().nanos(), holds));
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
