package org.virtloom.connection.operation.migrate;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.api.domain.ChainSizes;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListCheckpoints;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.host.Host;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.migration.MovingDisk;
import org.virtloom.model.migration.SourceFacts;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads a machine and its host before a migration. */
record SourceSurvey(Host host, Driver driver) {
    CompletableFuture<SourceFacts> read(UUID uuid) {
        return new Domains(driver)
                .read(uuid)
                .thenCompose(found ->
                        read(found.orElseThrow(() -> new ExplainedException(Text.of("connection.noDomain"), ""))));
    }

    /** The images whose presence on the destination matters whichever way the machine moves. */
    static Stream<String> imagesOf(XmlElement domain) {
        return Stream.concat(
                SourceFacts.bootFiles(domain).stream(),
                MovingDisk.allOf(domain).stream()
                        .filter(disk -> !disk.isNetworked())
                        .flatMap(disk -> disk.chain().images().stream().limit(2))
                        .map(Disks.Image::source));
    }

    private CompletableFuture<SourceFacts> read(Domain domain) {
        DomainRef ref = Refs.to(domain);
        int portable = Flags.Xml.SECURE | Flags.Xml.MIGRATABLE;
        HostIdentity.Reading identity = new HostIdentity(host.name(), driver).read();
        CompletableFuture<XmlElement> migratable = document(ref, portable);
        // In the migratable XML, libvirt has replaced the mode host-model with the source's own CPU model.
        CompletableFuture<XmlElement> saved = document(ref, portable | Flags.Xml.INACTIVE)
                .thenCombine(document(ref, Flags.Xml.INACTIVE), (xml, plain) -> {
                    plain.child("cpu").ifPresent(cpu -> xml.ensure("cpu").replaceWith(cpu));
                    return xml;
                });
        CompletableFuture<Integer> checkpoints = Definitions.count(driver.call(new ListCheckpoints(ref, 0)));
        return document(ref, 0).thenCompose(current -> {
            List<BackingChain> chains = BackingChain.allOf(current);
            CompletableFuture<List<BlockJob>> jobs = domain.state().isActive()
                    ? Futures.orElse(
                            new BlockJobs(driver).runningOnAny(domain, chains),
                            LibvirtException::isUnsupported,
                            List.of())
                    : completedFuture(List.of());
            CompletableFuture<ChainSizes.Reading> sizes = new ChainSizes(driver).read(domain, chains);
            CompletableFuture<FileSurvey.Found> files = new FileSurvey(driver, host.uri())
                    .read(domain, current.copy(), imagesOf(current).collect(Collectors.toSet()));
            return CompletableFuture.allOf(identity.name(), migratable, saved, checkpoints, jobs, sizes, files)
                    .thenApply(all -> new SourceFacts(
                            identity.name().join(),
                            identity.capabilities().join(),
                            domain,
                            current,
                            migratable.join(),
                            saved.join(),
                            files.join().snapshots(),
                            checkpoints.join(),
                            jobs.join().stream().map(BlockJob::disk).toList(),
                            sizes.join().sizes(),
                            files.join().files(),
                            files.join().unreadState(),
                            files.join().storage()));
        });
    }

    private CompletableFuture<XmlElement> document(DomainRef ref, int flags) {
        return driver.call(new DomainGetXml(ref, flags)).thenApply(XmlParser::parseTrusted);
    }
}
