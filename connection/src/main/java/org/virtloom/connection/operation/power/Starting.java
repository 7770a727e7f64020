package org.virtloom.connection.operation.power;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.api.host.DaemonFolders;
import org.virtloom.connection.api.host.NodeDevices;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Finding;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.start.StartChecks;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Starts a machine and, if the host refuses, looks for the cause. */
record Starting(Steps steps, Host host, Domain machine) {
    private static final Logger LOG = LoggerFactory.getLogger(Starting.class);

    Outcome<Done> start() {
        return start(LifecycleAction.START);
    }

    Outcome<Done> start(LifecycleAction way) {
        try {
            new Lifecycle(steps.driver()).perform(way, machine).join();
            return Outcome.succeeded(Text.named("lifecycle.done", way));
        } catch (RuntimeException thrown) {
            if (Futures.unwrap(thrown) instanceof LibvirtException refusal
                    && !refusal.is(ErrorCode.OPERATION_ABORTED)) {
                return Outcome.<Done>of(Outcome.Kind.FAILED, Failures.of(refusal))
                        .withFindings(causes(refusal));
            }
            throw thrown;
        }
    }

    // libvirt's message is in the host's language and names only the first cause, so check the host's state instead.
    private List<Finding> causes(LibvirtException refusal) {
        if (refusal.is(
                ErrorCode.OPERATION_DENIED,
                ErrorCode.ACCESS_DENIED,
                ErrorCode.OPERATION_TIMEOUT,
                ErrorCode.NO_DOMAIN)) {
            return List.of();
        }
        try {
            Domain now = steps.machine(machine);
            // The first two mean that QEMU could not load the saved state. The others mean that it no longer fits the
            // host.
            boolean fitsBadSave = refusal.is(
                    ErrorCode.OPERATION_FAILED,
                    ErrorCode.INTERNAL_ERROR,
                    ErrorCode.CPU_INCOMPATIBLE,
                    ErrorCode.CONFIG_UNSUPPORTED,
                    ErrorCode.XML_ERROR,
                    ErrorCode.XML_DETAIL);
            return now.state().isActive() ? List.of() : survey(now).findings(fitsBadSave);
        } catch (RuntimeException unread) {
            LOG.debug("The cause of a failed start could not be looked for", unread);
            return List.of();
        }
    }

    private StartChecks survey(Domain now) {
        Driver driver = steps.driver();
        XmlElement xml = XmlParser.parseTrusted(steps.call(new DomainGetXml(Refs.to(now), Flags.Xml.INACTIVE)));
        Set<String> images = BackingChain.diskElements(xml).stream()
                .map(Disks::location)
                .filter(image -> !image.isEmpty())
                .collect(Collectors.toSet());
        return new StartChecks(
                xml,
                now.managedSave(),
                xml.child("devices", "interface").isEmpty() ? Optional.empty() : ifTold(new Networks(driver).list()),
                !new DaemonFolders(driver, host.uri()).isSession(),
                images.isEmpty() ? List.of() : ifTold(new Pools(driver).list()).orElse(List.of()),
                images.isEmpty() ? Optional.empty() : ifTold(new ImageSurvey(driver).look(images)),
                xml.child("devices", "hostdev").isEmpty() ? Optional.empty() : ifTold(new NodeDevices(driver).list()));
    }

    private static <T> Optional<T> ifTold(CompletableFuture<T> answer) {
        return Futures.orElse(answer.thenApply(Optional::of), refused -> true, Optional.<T>empty())
                .join();
    }
}
