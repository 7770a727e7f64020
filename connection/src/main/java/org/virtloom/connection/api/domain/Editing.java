package org.virtloom.connection.api.domain;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainIsPersistent;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.device.Device;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.EditOutcome;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/**
 * The one way in which a domain's configuration changes. libvirt has no compare-and-set, so the documents are read
 * again just before writing, and a change by someone else stops the edit.
 */
public record Editing(Driver driver) {

    /** Someone else changed the domain; nothing was applied. */
    public static final class Overtaken extends ExplainedException {
        private static final long serialVersionUID = 1L;

        private final transient Documents current;

        Overtaken(Documents current, String theirChange) {
            super(Text.of("edit.overtaken"), theirChange);
            this.current = current;
        }

        public Documents current() {
            return current;
        }
    }

    /** Both documents, in one round trip. Without {@code secure} they lack passwords and must never be written back. */
    public CompletableFuture<Documents> read(Domain domain, boolean secure) {
        DomainRef ref = Refs.to(domain);
        int flags = secure ? Flags.Xml.SECURE : 0;
        CompletableFuture<String> current = driver.call(new DomainGetXml(ref, flags));
        CompletableFuture<String> inactive = driver.call(new DomainGetXml(ref, flags | Flags.Xml.INACTIVE));
        CompletableFuture<Boolean> persistent =
                Futures.orElse(driver.call(new DomainIsPersistent(ref)), LibvirtException::isUnsupported, true);
        return CompletableFuture.allOf(current, inactive, persistent)
                .thenApply(unused -> new Documents(
                        Optional.of(current.join())
                                .filter(xml -> XmlParser.parseTrusted(xml)
                                        .attribute("id")
                                        .filter(id -> !id.equals("-1"))
                                        .isPresent()),
                        Optional.of(inactive.join()).filter(xml -> persistent.join())));
    }

    /** The running domain comes first: if it refuses, the saved configuration is left as it was. */
    public CompletableFuture<EditOutcome> apply(Domain domain, Documents seen, EditPlan.Recipe recipe) {
        return read(domain, true).thenCompose(current -> {
            EditPlan plan;
            try {
                plan = recipe.plan(current);
                if (plan.isOvertakenSince(recipe.plan(seen))
                        || current.live().isPresent() != seen.live().isPresent()) {
                    throw new Overtaken(current, seen.differenceTo(current));
                }
                if (plan.newName().isPresent() && current.live().isPresent()) {
                    throw new InputException(Text.of("edit.renameActive"));
                }
            } catch (InputException e) {
                return failedFuture(e);
            }
            return new EditRun(driver, domain, plan).start().thenCompose(done -> outcome(domain, plan, current));
        });
    }

    // Success proves little: an unplug returns before the guest has agreed, and a definition may be quietly undone.
    private CompletableFuture<EditOutcome> outcome(Domain domain, EditPlan plan, Documents before) {
        return read(domain, true)
                .thenApply(after -> {
                    boolean saved = plan.saved()
                            .filter(rewrite ->
                                    after.saved().filter(rewrite::wasUndoneIn).isEmpty())
                            .isPresent();
                    boolean dormant = domain.managedSave()
                            || (before.live().isPresent() && plan.live().isEmpty());
                    Set<String> unplugging = after.liveXml().map(Device::allOf).orElse(List.of()).stream()
                            .map(Device::alias)
                            .filter(plan::unplugs)
                            .collect(Collectors.toSet());
                    return new EditOutcome(
                            !plan.steps().isEmpty(), saved, saved && (plan.needsRestart() || dormant), unplugging);
                })
                .exceptionallyCompose(failure -> failedFuture(new ExplainedException(
                        Text.of("edit.unconfirmed"),
                        Failures.of(failure).cause().toString())));
    }
}
