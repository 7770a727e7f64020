package org.virtloom.connection.api.domain;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainUndefine;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListCheckpoints;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * Removes machine definitions. Every undefine goes through here, because by default libvirt also deletes the TPM state.
 */
public record Definitions(Driver driver) {
    /** Defines a machine from a document that a newer libvirt may have written. */
    public CompletableFuture<DomainRef> defineFromOtherHost(String xml) {
        Optional<String> plainer = UefiVariables.withFixedFirmware(xml);
        return Futures.recover(
                driver.call(new DomainDefine(xml, 0)),
                refusal -> plainer.isPresent(),
                () -> driver.call(new DomainDefine(plainer.orElseThrow(), 0)));
    }

    /** Forces the machine off if it runs, and removes it. */
    public CompletableFuture<Done> remove(DomainRef ref, RemovalPlan plan) {
        CompletableFuture<?> defined = plan.definesFirst()
                ? saved(ref).thenCompose(xml -> driver.call(new DomainDefine(xml, 0)))
                : completedFuture(Done.DONE);
        return defined.thenCompose(done -> forceOff(ref))
                .thenCompose(done -> plan.undefines() ? undefine(ref, plan) : completedFuture(done));
    }

    /**
     * Cleans up the source after a migration. The destination may be using the same UEFI variables and TPM state, so
     * they are kept. A transient machine has no definition to keep.
     */
    public CompletableFuture<Done> removeMoved(Domain left, boolean keepDefinition) {
        DomainRef ref = Refs.to(left);
        if (keepDefinition && left.persistent()) {
            return forceOff(ref);
        }
        return saved(ref)
                .thenApply(xml -> RemovalPlan.keepingState(XmlParser.parseTrusted(xml)))
                .thenCombine(
                        count(driver.call(new ListCheckpoints(ref, 0))),
                        (state, checkpoints) -> new RemovalPlan(
                                left.persistent(), false, 0, checkpoints, state.variables(), state.tpm()))
                .thenCompose(plan -> remove(ref, plan));
    }

    public CompletableFuture<Done> undefine(DomainRef ref, RemovalPlan plan) {
        // Only the flags that are needed, since each driver refuses those that it does not know.
        int flags = (plan.managedSave() ? Flags.Undefine.MANAGED_SAVE : 0)
                | (plan.snapshots() > 0 ? Flags.Undefine.SNAPSHOTS_METADATA : 0)
                | (plan.checkpoints() > 0 ? Flags.Undefine.CHECKPOINTS_METADATA : 0)
                | (plan.variables() == RemovalPlan.Fate.DELETED ? Flags.Undefine.NVRAM : 0)
                | (plan.variables() == RemovalPlan.Fate.KEPT ? Flags.Undefine.KEEP_NVRAM : 0);
        return plan.tpm() == RemovalPlan.Fate.KEPT
                ? Futures.recover(
                        driver.call(new DomainUndefine(ref, flags | Flags.Undefine.KEEP_TPM)),
                        LibvirtException::isUnsupported,
                        () -> undefineWithoutTpm(ref, flags))
                : driver.call(new DomainUndefine(ref, flags));
    }

    // Before 8.9 there is no flag to keep the TPM state. But libvirt deletes it only if the definition has a TPM.
    private CompletableFuture<Done> undefineWithoutTpm(DomainRef ref, int flags) {
        return saved(ref).thenCompose(xml -> {
            XmlElement bare = XmlParser.parseTrusted(xml);
            bare.ensure("devices").removeChildren("tpm");
            return driver.call(new DomainDefine(bare.toXml(), 0))
                    .thenCompose(defined -> Futures.undoing(
                            driver.call(new DomainUndefine(ref, flags)), () -> driver.call(new DomainDefine(xml, 0))));
        });
    }

    /** The length of a list of snapshots or checkpoints; 0 where the host has none. */
    public static <T> CompletableFuture<Integer> count(CompletableFuture<List<T>> listed) {
        return Futures.orElse(listed.thenApply(List::size), LibvirtException::isUnsupported, 0);
    }

    public CompletableFuture<Done> forceOff(DomainRef ref) {
        return ref.id() < 0
                ? completedFuture(Done.DONE)
                : Futures.orElse(
                        driver.call(new DomainDestroy(ref)),
                        stopped -> stopped.is(ErrorCode.OPERATION_INVALID),
                        Done.DONE);
    }

    public CompletableFuture<String> saved(DomainRef ref) {
        return driver.call(new DomainGetXml(ref, Flags.Xml.INACTIVE | Flags.Xml.SECURE));
    }
}
