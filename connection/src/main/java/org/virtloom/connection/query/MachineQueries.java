package org.virtloom.connection.query;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.creation.Removal;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.api.domain.MemoryFiles;
import org.virtloom.connection.api.guest.Addresses;
import org.virtloom.connection.api.guest.GuestAgent;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.creation.OwnedStorage;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.guest.GuestAddress;
import org.virtloom.model.guest.GuestReport;
import org.virtloom.model.guest.SshKey;
import org.virtloom.model.network.Lease;
import org.virtloom.model.storage.DiskFacts;
import org.virtloom.model.text.NaturalOrder;

/** What the window reads about one machine. */
public final class MachineQueries {
    private MachineQueries() {}

    /** Without {@code secure} they lack passwords and must never be written back. */
    public static HostQuery<Documents> documents(Domain machine, boolean secure) {
        return driver -> new Editing(driver).read(machine, secure);
    }

    public static HostQuery<Map<String, DiskFacts>> disks(
            Domain machine, Map<String, List<Disks.Image>> chainsByTarget) {
        return driver -> new DiskImages(driver).facts(machine, chainsByTarget);
    }

    public static HostQuery<List<GuestAddress>> addresses(Domain machine, boolean askAgent) {
        return machine.state().isActive()
                ? driver -> new Addresses(driver).of(machine, askAgent)
                : HostQuery.of(List.of());
    }

    /** Every machine of a host, by name. */
    public static HostQuery<List<Domain>> all() {
        return driver -> new Domains(driver)
                .list()
                .thenApply(machines -> machines.stream()
                        .sorted(Comparator.comparing(Domain::name, NaturalOrder::compare))
                        .toList());
    }

    /** The same with their outlines, in one more round trip. One that has gone meanwhile is left out. */
    public static HostQuery<Map<Domain, DomainOutline>> withOutlines() {
        return all().then(machines -> driver -> Futures.all(machines.stream()
                        .map(machine -> Futures.orElse(
                                new Domains(driver).outline(machine).thenApply(Optional::of),
                                refusal -> refusal.is(ErrorCode.NO_DOMAIN),
                                Optional.<DomainOutline>empty()))
                        .toList())
                .thenApply(outlines -> {
                    Map<Domain, DomainOutline> found = new LinkedHashMap<>();
                    IntStream.range(0, machines.size())
                            .forEach(index ->
                                    outlines.get(index).ifPresent(outline -> found.put(machines.get(index), outline)));
                    return found;
                }));
    }

    /** The addresses of these machines, by UUID, without asking any agent. */
    public static HostQuery<Map<UUID, List<String>>> addressesOfAll(Collection<Domain> machines) {
        return driver -> Futures.all(machines.stream()
                        .map(machine -> addresses(machine, false)
                                .read(driver)
                                .thenApply(known -> Map.entry(
                                        machine.uuid(),
                                        known.stream()
                                                .map(GuestAddress::address)
                                                .toList())))
                        .toList())
                .thenApply(all -> all.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    public static HostQuery<List<Lease>> leases() {
        return driver -> new Networks(driver).allLeases();
    }

    public static HostQuery<GuestReport> agentReport(Domain machine) {
        return driver -> new GuestAgent(driver).report(machine);
    }

    public static HostQuery<Optional<MemoryFile.Origin>> originOf(MemoryFile file) {
        return driver -> new MemoryFiles(driver).origin(file);
    }

    public static HostQuery<CloneSource> cloneSource(Domain machine) {
        return driver -> new Cloning(driver).survey(machine);
    }

    public static HostQuery<RemovalPlan> removalPlan(Domain machine) {
        return driver -> new Removal(driver).plan(machine);
    }

    public static HostQuery<OwnedStorage> ownedStorage(Domain machine) {
        return driver -> new Removal(driver).ownedStorage(machine);
    }

    public static HostQuery<List<SshKey>> sshKeys(Domain domain, String user) {
        return driver -> new GuestAgent(driver)
                .sshKeys(Refs.to(domain), user)
                .thenApply(lines -> lines.stream().distinct().map(SshKey::new).toList());
    }
}
