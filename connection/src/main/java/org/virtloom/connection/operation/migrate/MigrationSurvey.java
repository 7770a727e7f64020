package org.virtloom.connection.operation.migrate;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.host.DaemonFolders;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.host.HostLoad;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.BaselineCpu;
import org.virtloom.connection.calls.CompareCpu;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetDomainCapabilities;
import org.virtloom.connection.calls.InterfaceRef;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.ListInterfaces;
import org.virtloom.connection.calls.ListNetworks;
import org.virtloom.connection.calls.ListSecrets;
import org.virtloom.connection.calls.MigrateBegin;
import org.virtloom.connection.calls.MigrationFlags;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.calls.NetworkRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.migration.Destination;
import org.virtloom.model.migration.FilePlaces;
import org.virtloom.model.migration.HostAnswer;
import org.virtloom.model.migration.MachineFile;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationFacts;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationPlan;
import org.virtloom.model.migration.MovingDisk;
import org.virtloom.model.migration.Presence;
import org.virtloom.model.migration.SourceFacts;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/**
 * Reads what the checks need from both hosts. It changes nothing on either.
 *
 * @param others the further destinations of the same plan, whose CPUs a proposed model has to suit too
 */
record MigrationSurvey(Host sourceHost, Driver source, Host destinationHost, Driver destination, List<Host> others) {
    private static final int ACTIVE = 2;
    private static final String NOTHING = "<none/>";

    CompletableFuture<MigrationFacts> read(UUID uuid) {
        return new SourceSurvey(sourceHost, source)
                .read(uuid)
                .thenCompose(sourceFacts ->
                        destinationFor(sourceFacts).thenApply(there -> new MigrationFacts(sourceFacts, there)));
    }

    /** Makes the checks that depend on the options. */
    CompletableFuture<MigrationChecks> check(MigrationFacts facts, MigrationOptions options) {
        return dryRun(new MigrationPlan(facts.sourceFacts(), options))
                .thenCombine(
                        new ImageSurvey(destination).look(new FilePlaces(facts, options).candidates()),
                        (answer, targets) -> new MigrationChecks(facts, options, answer, targets, 0));
    }

    // Without change protection, the first phase only runs libvirt's checks, and leaves no job behind.
    private CompletableFuture<HostAnswer> dryRun(MigrationPlan plan) {
        if (plan.options().isOffline() || plan.sourceFacts().snapshots() > 0) {
            return completedFuture(HostAnswer.NOT_ASKED);
        }
        MigrationRequest request = MigrationRequest.of(plan);
        return ask(
                source,
                new MigrateBegin(request.domain(), request.params(), request.flags() & ~MigrationFlags.UNSAFE),
                refusal -> {
                    if (refusal.is(ErrorCode.MIGRATE_UNSAFE)) {
                        return HostAnswer.Kind.UNSAFE;
                    }
                    return refusal.is(ErrorCode.OPERATION_TIMEOUT) ? HostAnswer.Kind.UNKNOWN : HostAnswer.Kind.NO;
                });
    }

    private CompletableFuture<Destination> destinationFor(SourceFacts sourceFacts) {
        XmlElement xml = sourceFacts.current();
        GetDomainCapabilities kind = HostChoices.capabilitiesCall(xml);
        HostIdentity.Reading identity = new HostIdentity(destinationHost.name(), destination).read();
        CompletableFuture<List<DomainRef>> residents = destination.call(new ListDomains(Flags.Listing.ALL));
        CompletableFuture<Optional<HostMemory>> memory = new HostLoad(destination).memory();
        CompletableFuture<HostAnswer> emulator = ask(
                destination,
                kind,
                refusal -> refusal.is(ErrorCode.NO_SUPPORT) ? HostAnswer.Kind.UNKNOWN : HostAnswer.Kind.NO);
        CompletableFuture<HostAnswer> cpu = xml.child("cpu")
                .map(wanted -> ask(
                        destination,
                        new CompareCpu(
                                kind.emulator(),
                                kind.architecture(),
                                kind.machine(),
                                kind.hypervisor(),
                                wanted.toXml()),
                        refusal ->
                                refusal.is(ErrorCode.CPU_INCOMPATIBLE) ? HostAnswer.Kind.NO : HostAnswer.Kind.UNKNOWN))
                .orElseGet(() -> completedFuture(HostAnswer.NOT_ASKED));
        CompletableFuture<Destination.Networks> networks = networks();
        CompletableFuture<List<Pool>> pools = new HostChoices(destination).pools();
        CompletableFuture<Optional<XmlElement>> common = identity.capabilities()
                .thenCombine(
                        cpu,
                        (there, answer) -> answer.is(HostAnswer.Kind.NO)
                                || MigrationFacts.cpusDiffer(sourceFacts.capabilities(), there))
                .thenCompose(differ -> differ ? commonCpu(kind) : completedFuture(Optional.empty()));
        CompletableFuture<List<MoveMarks.OldCopy>> marks = identity.name().thenApply(sourceFacts.marks()::oldCopiesOn);
        CompletableFuture<StorageMap> storage = pools.thenCombine(
                        marks, (all, left) -> pathsToLookAt(sourceFacts, all, left))
                .thenCompose(new ImageSurvey(destination)::look);
        CompletableFuture<List<String>> oldCopies =
                storage.thenCompose(seen -> oldCopies(sourceFacts, marks.join(), seen));
        CompletableFuture<Destination.StateFolders> folders = stateFolders(sourceFacts);
        CompletableFuture<List<String>> secrets = missingSecrets(xml);
        CompletableFuture<Integer> twinHistory = residents.thenCompose(all -> all.stream()
                .filter(ref -> ref.uuid().equals(sourceFacts.domain().uuid()))
                .findFirst()
                .map(new Cloning(destination)::history)
                .orElseGet(() -> completedFuture(0)));
        return CompletableFuture.allOf(twinHistory, memory, emulator, common, networks, oldCopies, folders, secrets)
                .thenApply(all -> new Destination(
                        identity.name().join(),
                        identity.capabilities().join(),
                        residents.join().stream()
                                .map(ref -> new Destination.Resident(ref.name(), ref.uuid(), ref.id() >= 0))
                                .toList(),
                        memory.join(),
                        emulator.join(),
                        cpu.join(),
                        common.join(),
                        networks.join(),
                        pools.join(),
                        storage.join(),
                        folders.join(),
                        oldCopies.join(),
                        secrets.join(),
                        twinHistory.join() > 0));
    }

    private static Set<String> pathsToLookAt(SourceFacts facts, List<Pool> pools, List<MoveMarks.OldCopy> left) {
        return Stream.of(
                        SourceSurvey.imagesOf(facts.current()),
                        facts.files().stream().map(MachineFile::path),
                        left.stream().map(MoveMarks.OldCopy::path),
                        facts.disks().stream()
                                .filter(MovingDisk::canBeCopied)
                                .flatMap(disk -> disk.places(pools).stream()))
                .flatMap(Function.identity())
                .collect(Collectors.toSet());
    }

    // Only its timestamps prove that a file is unchanged. A device's timestamps do not change when it is written to.
    private CompletableFuture<List<String>> oldCopies(
            SourceFacts facts, List<MoveMarks.OldCopy> marks, StorageMap seen) {
        return new OldCopies(destination)
                .deletable(
                        facts.domain().uuid(),
                        marks.stream()
                                .filter(old -> !old.stamp().isEmpty() && HostPaths.isFile(old.path()))
                                .filter(old -> seen.isUnchanged(old.path(), old.stamp()))
                                .filter(old -> Presence.of(old.path(), facts.storage(), seen) != Presence.SHARED)
                                .toList());
    }

    private CompletableFuture<Destination.StateFolders> stateFolders(SourceFacts facts) {
        if (facts.files().stream().noneMatch(MachineFile::isState)) {
            return completedFuture(new Destination.StateFolders(Optional.empty(), Optional.empty()));
        }
        DaemonFolders folders = new DaemonFolders(destination, destinationHost.uri());
        return folders.variables()
                .thenCombine(
                        folders.tpmState(facts.domain().uuid(), facts.current().copy()), Destination.StateFolders::new);
    }

    private CompletableFuture<List<String>> missingSecrets(XmlElement domain) {
        List<String> needed = SourceFacts.secretsOf(domain);
        return needed.isEmpty()
                ? completedFuture(needed)
                : ifTold(new ListSecrets())
                        .thenApply(listed -> needed.stream()
                                .filter(secret -> listed.filter(all -> all.stream()
                                                .noneMatch(ref ->
                                                        ref.uuid().toString().equals(secret)
                                                                || ref.usage().equals(secret)))
                                        .isPresent())
                                .toList());
    }

    private CompletableFuture<Optional<XmlElement>> commonCpu(GetDomainCapabilities kind) {
        Stream<CompletableFuture<String>> described = Stream.concat(
                Stream.of(source.call(kind), destination.call(kind)),
                others.stream().map(host -> host.read(driver -> driver.call(kind))));
        return Futures.all(described.toList())
                .thenCompose(all -> destination.call(new BaselineCpu(
                        kind.emulator(),
                        kind.architecture(),
                        kind.machine(),
                        kind.hypervisor(),
                        all.stream().map(MigrationSurvey::hostModelIn).toList())))
                .thenApply(xml -> Optional.of(XmlParser.parseTrusted(xml)))
                // Hosts of different vendors have no model in common.
                .exceptionally(refusal -> Optional.empty());
    }

    private static String hostModelIn(String domainCapabilities) {
        XmlElement cpu = XmlParser.newElement("cpu");
        new XmlPath("cpu/mode[name=host-model]")
                .element(XmlParser.parseTrusted(domainCapabilities)).stream()
                        .flatMap(mode ->
                                Stream.of("model", "vendor", "feature").flatMap(name -> mode.children(name).stream()))
                        .forEach(cpu::addCopy);
        return cpu.toXml();
    }

    private CompletableFuture<Destination.Networks> networks() {
        CompletableFuture<Optional<List<NetworkRef>>> defined = ifTold(new ListNetworks(0));
        CompletableFuture<List<XmlElement>> active = ifTold(new ListNetworks(ACTIVE))
                .thenCompose(refs -> Futures.all(refs.orElse(List.of()).stream()
                        .map(ref -> document(destination, new NetworkGetXml(ref, 0)))
                        .toList()));
        CompletableFuture<Optional<List<InterfaceRef>>> interfaces = ifTold(new ListInterfaces(0));
        CompletableFuture<List<String>> hardware = new HostChoices(destination).hostInterfaces();
        return CompletableFuture.allOf(defined, active, interfaces, hardware).thenApply(all -> {
            Set<String> running = active.join().stream()
                    .flatMap(network -> network.childText("name").stream())
                    .collect(Collectors.toSet());
            Set<String> devices = new HashSet<>(hardware.join());
            active.join()
                    .forEach(network -> network.childAttribute("bridge", "name").ifPresent(devices::add));
            interfaces.join().orElse(List.of()).forEach(device -> devices.add(device.name()));
            return new Destination.Networks(
                    defined.join()
                            .map(refs -> refs.stream()
                                    .collect(Collectors.toMap(NetworkRef::name, ref -> running.contains(ref.name())))),
                    devices,
                    interfaces.join().filter(listed -> !listed.isEmpty()).isPresent(),
                    !new DaemonFolders(destination, destinationHost.uri()).isSession());
        });
    }

    private <R> CompletableFuture<Optional<R>> ifTold(Call<R> call) {
        return Futures.orElse(destination.call(call).thenApply(Optional::of), refusal -> true, Optional.empty());
    }

    private static CompletableFuture<XmlElement> document(Driver driver, Call<String> call) {
        return Futures.orElse(driver.call(call), refusal -> true, NOTHING).thenApply(XmlParser::parseTrusted);
    }

    private static CompletableFuture<HostAnswer> ask(
            Driver driver, Call<?> call, Function<LibvirtException, HostAnswer.Kind> meaning) {
        return driver.call(call)
                .thenApply(reply -> HostAnswer.YES)
                .exceptionallyCompose(failure -> Futures.unwrap(failure) instanceof LibvirtException refusal
                        ? completedFuture(new HostAnswer(
                                meaning.apply(refusal), Failures.of(refusal).cause()))
                        : failedFuture(failure));
    }
}
