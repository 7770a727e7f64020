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
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.api.domain.ChainSizes;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.host.HostLoad;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.CheckpointRef;
import org.virtloom.connection.calls.CompareCpu;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.GetDomainCapabilities;
import org.virtloom.connection.calls.InterfaceRef;
import org.virtloom.connection.calls.ListCheckpoints;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.ListInterfaces;
import org.virtloom.connection.calls.ListNetworks;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.calls.MigrateBegin;
import org.virtloom.connection.calls.MigrationFlags;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.calls.NetworkRef;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.migration.Destination;
import org.virtloom.model.migration.HostAnswer;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationFacts;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationPlan;
import org.virtloom.model.migration.MovingDisk;
import org.virtloom.model.migration.SourceFacts;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads what the checks need from both hosts. It changes nothing on either. */
public record MigrationSurvey(String sourceName, Driver source, String destinationName, Driver destination) {
    private static final int ACTIVE = 2;
    private static final String NOTHING = "<none/>";

    public CompletableFuture<MigrationFacts> read(UUID uuid) {
        return new Domains(source)
                .read(uuid)
                .thenCompose(found -> sourceFacts(
                        found.orElseThrow(() -> new ExplainedException(Text.of("connection.noDomain"), ""))))
                .thenCompose(sourceFacts ->
                        destinationFor(sourceFacts).thenApply(there -> new MigrationFacts(sourceFacts, there)));
    }

    /** Adds what depends on the options. */
    public CompletableFuture<MigrationChecks> check(MigrationFacts facts, MigrationOptions options) {
        return dryRun(new MigrationPlan(facts.sourceFacts(), options))
                .thenCombine(
                        new ImageSurvey(destination)
                                .look(Set.copyOf(options.copies().values())),
                        (answer, targets) -> new MigrationChecks(facts, options, answer, targets, 0));
    }

    // Without change protection the first phase only makes libvirt's checks, and leaves no job behind.
    private CompletableFuture<HostAnswer> dryRun(MigrationPlan plan) {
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

    private CompletableFuture<SourceFacts> sourceFacts(Domain domain) {
        DomainRef ref = Refs.to(domain);
        int portable = Flags.Xml.SECURE | Flags.Xml.MIGRATABLE;
        CompletableFuture<XmlElement> capabilities = capabilities(source);
        CompletableFuture<String> migratable = source.call(new DomainGetXml(ref, portable));
        CompletableFuture<String> saved = source.call(new DomainGetXml(ref, portable | Flags.Xml.INACTIVE));
        CompletableFuture<List<SnapshotRef>> snapshots =
                Futures.orElse(source.call(new ListSnapshots(ref)), LibvirtException::isUnsupported, List.of());
        CompletableFuture<List<CheckpointRef>> checkpoints =
                Futures.orElse(source.call(new ListCheckpoints(ref, 0)), LibvirtException::isUnsupported, List.of());
        return source.call(new DomainGetXml(ref, 0))
                .thenApply(XmlParser::parseTrusted)
                .thenCompose(current -> {
                    List<BackingChain> chains = BackingChain.allOf(current);
                    CompletableFuture<List<BlockJob>> jobs = domain.state().isActive()
                            ? Futures.orElse(
                                    new BlockJobs(source).running(domain, chains),
                                    LibvirtException::isUnsupported,
                                    List.of())
                            : completedFuture(List.of());
                    CompletableFuture<ChainSizes.Reading> sizes = new ChainSizes(source).read(domain, chains);
                    CompletableFuture<StorageMap> storage =
                            new ImageSurvey(source).look(imagesOf(current).collect(Collectors.toSet()));
                    return CompletableFuture.allOf(
                                    capabilities, migratable, saved, snapshots, checkpoints, jobs, sizes, storage)
                            .thenApply(all -> new SourceFacts(
                                    sourceName,
                                    capabilities.join(),
                                    domain,
                                    current,
                                    XmlParser.parseTrusted(migratable.join()),
                                    XmlParser.parseTrusted(saved.join()),
                                    snapshots.join().size(),
                                    checkpoints.join().size(),
                                    jobs.join().stream().map(BlockJob::disk).toList(),
                                    sizes.join().sizes(),
                                    storage.join()));
                });
    }

    private CompletableFuture<Destination> destinationFor(SourceFacts sourceFacts) {
        XmlElement xml = sourceFacts.current();
        GetDomainCapabilities kind = HostChoices.capabilitiesCall(xml);
        List<String> images = imagesOf(xml).toList();
        List<MovingDisk> disks = sourceFacts.disks();
        CompletableFuture<XmlElement> capabilities = capabilities(destination);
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
        CompletableFuture<StorageMap> storage = pools.thenCompose(all -> new ImageSurvey(destination)
                .look(Stream.concat(
                                images.stream(),
                                disks.stream()
                                        .filter(MovingDisk::canBeCopied)
                                        .flatMap(disk -> disk.places(all).stream()))
                        .collect(Collectors.toSet())));
        return CompletableFuture.allOf(capabilities, residents, memory, emulator, cpu, networks, storage)
                .thenApply(all -> new Destination(
                        destinationName,
                        capabilities.join(),
                        residents.join().stream()
                                .map(ref -> new Destination.Resident(ref.name(), ref.uuid(), ref.id() >= 0))
                                .toList(),
                        memory.join(),
                        emulator.join(),
                        cpu.join(),
                        networks.join(),
                        pools.join(),
                        storage.join()));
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
                    interfaces.join().filter(listed -> !listed.isEmpty()).isPresent());
        });
    }

    private static Stream<String> imagesOf(XmlElement domain) {
        return Stream.concat(
                SourceFacts.bootFiles(domain).stream(),
                MovingDisk.allOf(domain).stream()
                        .filter(disk -> !disk.isNetworked())
                        .flatMap(disk -> disk.chain().images().stream().limit(2))
                        .map(Disks.Image::source));
    }

    private <R> CompletableFuture<Optional<R>> ifTold(Call<R> call) {
        return Futures.orElse(destination.call(call).thenApply(Optional::of), refusal -> true, Optional.empty());
    }

    private static CompletableFuture<XmlElement> capabilities(Driver driver) {
        return document(driver, new GetCapabilities());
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
