package org.virtloom.connection.api;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainHasManagedSave;
import org.virtloom.connection.calls.DomainIsPersistent;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainUndefine;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListCheckpoints;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failure;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.creation.Belongings;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Deletes machines. */
public record Removal(Driver driver) {
    /** What a machine has besides its images. */
    public record Extras(int snapshots, int checkpoints, boolean nvram, boolean tpm) {}

    public CompletableFuture<Extras> extras(Domain domain) {
        DomainRef ref = Refs.to(domain);
        CompletableFuture<Integer> snapshots = Cloning.count(driver.call(new ListSnapshots(ref)));
        CompletableFuture<Integer> checkpoints = Cloning.count(driver.call(new ListCheckpoints(ref, 0)));
        return document(ref)
                .thenCompose(xml -> snapshots.thenCombine(
                        checkpoints,
                        (taken, marked) -> new Extras(
                                taken,
                                marked,
                                hasNvram(xml),
                                new XmlPath("devices/tpm/backend/@type")
                                        .get(xml)
                                        .equals("emulator"))));
    }

    public CompletableFuture<Belongings> belongings(Domain domain) {
        return driver.call(new DomainLookup(domain.uuid()))
                .thenCompose(ref -> new ImageUses(driver).of(ref))
                .thenCompose(uses -> {
                    Set<String> named = uses.stream()
                            .filter(use -> !use.boots())
                            .flatMap(use -> use.chain().stream())
                            .collect(Collectors.toSet());
                    List<String> bootFiles = uses.stream()
                            .filter(ImageUse::boots)
                            .map(ImageUse::last)
                            .toList();
                    return new ImageSurvey(driver)
                            .wholeHost(named)
                            .thenApply(storage -> Belongings.of(domain.uuid(), storage, bootFiles));
                });
    }

    /** Deletes a machine and then these images. Nothing happens if one of them is needed, or if it runs and {@code seen} did not. */
    public CompletableFuture<Done> delete(Domain seen, List<String> images) {
        CompletableFuture<?> checked = images.isEmpty()
                ? completedFuture(Done.DONE)
                : belongings(seen)
                        .thenAccept(now -> images.forEach(image -> {
                            String obstacle = now.obstacle(image, images);
                            if (!obstacle.isEmpty()) {
                                throw new ExplainedException(
                                        Messages.get("blocks.delete.refused", image, obstacle), "");
                            }
                        }));
        return checked.thenCompose(done -> driver.call(new DomainLookup(seen.uuid())))
                .thenCompose(ref -> {
                    if (ref.id() >= 0 && !seen.state().isActive()) {
                        throw new ExplainedException(Messages.get("deleting.wasStarted", seen.name()), "");
                    }
                    return driver.call(new DomainIsPersistent(ref))
                            .thenCompose(persistent -> persistent
                                    ? flags(seen, ref)
                                            .thenCompose(flags -> forceOff(ref)
                                                    .thenCompose(done -> driver.call(new DomainUndefine(ref, flags))))
                                    : forceOff(ref));
                })
                .thenCompose(done -> images.isEmpty()
                        ? completedFuture(done)
                        : new ImageSurvey(driver).delete(images).exceptionally(failure -> {
                            throw new ExplainedException(
                                    Messages.get(
                                            "deleting.imagesLeft",
                                            seen.name(),
                                            Failure.of(failure).cause()),
                                    Failure.of(failure).detail());
                        }));
    }

    /** Takes back a definition. Variables that the document names itself may be older than the machine, and stay. */
    CompletableFuture<Done> undefineNew(DomainRef ref, String xml) {
        XmlElement domain = XmlParser.parseTrusted(xml);
        int flags = !hasNvram(domain)
                ? 0
                : new XmlPath("os/nvram").get(domain).isBlank() ? Flags.Undefine.NVRAM : Flags.Undefine.KEEP_NVRAM;
        return driver.call(new DomainUndefine(ref, flags));
    }

    // Only the flags that are needed, since each driver refuses those that it does not know.
    private CompletableFuture<Integer> flags(Domain domain, DomainRef ref) {
        return extras(domain)
                .thenCompose(extras -> (extras.nvram() ? nvramFlag(ref) : completedFuture(0))
                        .thenCombine(
                                Futures.orElse(
                                        driver.call(new DomainHasManagedSave(ref)),
                                        LibvirtException::isUnsupported,
                                        false),
                                // A running machine can have a managed save too, left from an earlier run.
                                (nvram, saved) -> nvram
                                        | (saved ? Flags.Undefine.MANAGED_SAVE : 0)
                                        | (extras.snapshots() > 0 ? Flags.Undefine.SNAPSHOTS_METADATA : 0)
                                        | (extras.checkpoints() > 0 ? Flags.Undefine.CHECKPOINTS_METADATA : 0)));
    }

    // A definition that was copied by hand often names the original's file.
    private CompletableFuture<Integer> nvramFlag(DomainRef ref) {
        return document(ref).thenCombine(new ImageUses(driver).all(), (xml, uses) -> {
            String file = HostPaths.normal(new XmlPath("os/nvram").get(xml).strip());
            boolean shared = uses.stream()
                    .filter(use -> !use.domain().equals(ref.uuid()))
                    .anyMatch(use -> file.isEmpty()
                            ? HostPaths.fileName(use.last()).startsWith(ref.name() + "_VARS.")
                            : HostPaths.normal(use.last()).equals(file));
            return shared ? Flags.Undefine.KEEP_NVRAM : Flags.Undefine.NVRAM;
        });
    }

    private CompletableFuture<Done> forceOff(DomainRef ref) {
        return ref.id() < 0
                ? completedFuture(Done.DONE)
                : Futures.orElse(
                        driver.call(new DomainDestroy(ref)),
                        stopped -> stopped.is(ErrorCode.OPERATION_INVALID),
                        Done.DONE);
    }

    private CompletableFuture<XmlElement> document(DomainRef ref) {
        return driver.call(new DomainGetXml(ref, Flags.Xml.INACTIVE)).thenApply(XmlParser::parseTrusted);
    }

    private static boolean hasNvram(XmlElement domain) {
        return DomainOutline.of(domain).uefi() || domain.child("os", "nvram").isPresent();
    }
}
