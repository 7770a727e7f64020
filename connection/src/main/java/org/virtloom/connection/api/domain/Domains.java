package org.virtloom.connection.api.domain;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.virtloom.connection.api.HostDocuments;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainEventKind;
import org.virtloom.connection.calls.DomainGetAutostart;
import org.virtloom.connection.calls.DomainGetState;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainHasManagedSave;
import org.virtloom.connection.calls.DomainIsPersistent;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.SubscribeToDomains;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.xml.XmlParser;

/** Finds domains and reads their state. */
public record Domains(Driver driver) {

    /** Every domain, in one round trip whatever their number. */
    public CompletableFuture<List<Domain>> list() {
        CompletableFuture<Map<DomainRef, DomainStatus>> states =
                Futures.recover(statesInBulk(), LibvirtException::isUnsupported, this::statesByFilter);
        CompletableFuture<Set<UUID>> transients = matching(Flags.Listing.TRANSIENT);
        CompletableFuture<Set<UUID>> autostarted = matching(Flags.Listing.AUTOSTART);
        CompletableFuture<Set<UUID>> saved = withManagedSave();
        return CompletableFuture.allOf(states, transients, autostarted, saved)
                .thenApply(unused -> states.join().entrySet().stream()
                        .map(entry -> {
                            DomainRef ref = entry.getKey();
                            UUID uuid = ref.uuid();
                            return new Domain(
                                    uuid,
                                    ref.name(),
                                    ref.id(),
                                    entry.getValue(),
                                    !transients.join().contains(uuid),
                                    autostarted.join().contains(uuid),
                                    saved.join().contains(uuid));
                        })
                        .toList());
    }

    /** One domain, in one round trip; empty if it no longer exists. */
    public CompletableFuture<Optional<Domain>> read(UUID uuid) {
        DomainRef byUuid = Refs.to(uuid);
        CompletableFuture<DomainRef> ref = driver.call(new DomainLookup(uuid));
        CompletableFuture<DomainGetState.Reply> state = driver.call(new DomainGetState(byUuid));
        CompletableFuture<Boolean> persistent = optional(new DomainIsPersistent(byUuid), true);
        CompletableFuture<Boolean> autostart = optional(new DomainGetAutostart(byUuid), false);
        CompletableFuture<Boolean> saved = optional(new DomainHasManagedSave(byUuid), false);
        CompletableFuture<Optional<Domain>> domain = CompletableFuture.allOf(ref, state, persistent, autostart, saved)
                .thenApply(unused -> Optional.of(new Domain(
                        uuid,
                        ref.join().name(),
                        ref.join().id(),
                        DomainStatus.of(state.join().state(), state.join().reason()),
                        persistent.join(),
                        autostart.join(),
                        saved.join())));
        // A transient domain that is off is about to disappear, and no further event will report that.
        return Futures.orElse(domain, refusal -> refusal.is(ErrorCode.NO_DOMAIN), Optional.empty())
                .thenApply(found -> found.filter(
                        candidate -> candidate.persistent() || candidate.state().isActive()));
    }

    public CompletableFuture<Set<UUID>> withManagedSave() {
        return matching(Flags.Listing.MANAGED_SAVE);
    }

    public CompletableFuture<Set<UUID>> inactive() {
        return matching(Flags.Listing.INACTIVE);
    }

    public CompletableFuture<Boolean> autostart(Domain domain) {
        return optional(new DomainGetAutostart(Refs.to(domain)), false);
    }

    /** The current document, without passwords. */
    public CompletableFuture<String> xml(Domain domain, Priority priority) {
        return driver.call(new DomainGetXml(Refs.to(domain), 0), priority);
    }

    public CompletableFuture<DomainOutline> outline(Domain domain) {
        return xml(domain, Priority.BACKGROUND)
                .thenApplyAsync(xml -> DomainOutline.of(XmlParser.parseTrusted(xml)), HostDocuments.PARSER);
    }

    /** Subscribes to all domain events that the host has; the result says whether lifecycle events are among them. */
    public CompletableFuture<Boolean> subscribe() {
        Map<DomainEventKind, CompletableFuture<Boolean>> answers = new EnumMap<>(DomainEventKind.class);
        for (DomainEventKind kind : DomainEventKind.values()) {
            answers.put(
                    kind,
                    Futures.orElse(
                            driver.call(new SubscribeToDomains(kind.id())).thenApply(id -> true),
                            refusal -> true,
                            false));
        }
        return Futures.all(List.copyOf(answers.values()))
                .thenCompose(all -> requireNonNull(answers.get(DomainEventKind.LIFECYCLE)));
    }

    static DomainStatus statusIn(TypedParams stats) {
        return DomainStatus.of(
                stats.whole("state.state").orElse(0),
                stats.whole("state.reason").orElse(0));
    }

    private CompletableFuture<Map<DomainRef, DomainStatus>> statesInBulk() {
        return driver.call(new GetAllDomainStats(List.of(), Flags.Stats.STATE, Flags.Listing.ALL))
                .thenApply(records -> {
                    Map<DomainRef, DomainStatus> states = new LinkedHashMap<>();
                    records.forEach(stats -> states.put(stats.domain(), statusIn(stats.params())));
                    return states;
                });
    }

    // Without bulk statistics, the list filters give the common states. Only the rare states need a call per domain.
    private CompletableFuture<Map<DomainRef, DomainStatus>> statesByFilter() {
        CompletableFuture<List<DomainRef>> all = driver.call(new ListDomains(Flags.Listing.ALL));
        CompletableFuture<Set<UUID>> running = matching(Flags.Listing.RUNNING);
        return all.thenCombine(
                        running,
                        (refs, runningIds) -> refs.stream()
                                .map(ref -> statusOf(ref, runningIds.contains(ref.uuid()))
                                        .thenApply(status -> Map.entry(ref, status)))
                                .toList())
                .thenCompose(Futures::all)
                .thenApply(
                        entries -> entries.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    private CompletableFuture<DomainStatus> statusOf(DomainRef ref, boolean running) {
        if (running || ref.id() < 0) {
            return completedFuture(
                    new DomainStatus(running ? DomainState.RUNNING : DomainState.SHUT_OFF, StateReason.UNKNOWN));
        }
        return Futures.orElse(
                driver.call(new DomainGetState(ref)).thenApply(reply -> DomainStatus.of(reply.state(), reply.reason())),
                refusal -> refusal.is(ErrorCode.NO_DOMAIN),
                new DomainStatus(DomainState.SHUT_OFF, StateReason.UNKNOWN));
    }

    private CompletableFuture<Set<UUID>> matching(int filter) {
        return optional(new ListDomains(filter), List.of())
                .thenApply(refs -> refs.stream().map(DomainRef::uuid).collect(Collectors.toSet()));
    }

    private <R> CompletableFuture<R> optional(Call<R> call, R whenUnsupported) {
        return Futures.orElse(driver.call(call), LibvirtException::isUnsupported, whenUnsupported);
    }
}
