package org.virtloom.connection.api.guest;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.AgentRefusals;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainFreeze;
import org.virtloom.connection.calls.DomainGetGuestInfo;
import org.virtloom.connection.calls.DomainGetSshKeys;
import org.virtloom.connection.calls.DomainGetTime;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainSetSshKeys;
import org.virtloom.connection.calls.DomainSetTime;
import org.virtloom.connection.calls.DomainSetUserPassword;
import org.virtloom.connection.calls.DomainThaw;
import org.virtloom.connection.calls.DomainTrim;
import org.virtloom.connection.calls.GuestFlags;
import org.virtloom.connection.calls.GuestPassword;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.guest.GuestReport;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

/** Talks to the agent inside a domain. */
public record GuestAgent(Driver driver) {
    private static final List<Integer> GROUPS =
            List.of(GuestFlags.INFO_OS, GuestFlags.INFO_HOST_NAME, GuestFlags.INFO_USERS, GuestFlags.INFO_FILE_SYSTEMS);

    /**
     * Asks for one group at a time. An unsupported command then loses only its own group, and a hung agent blocks only
     * one slow call. Asking for all at once would also hide that the guest is frozen.
     */
    public CompletableFuture<GuestReport> report(Domain domain) {
        DomainRef ref = Refs.to(domain);
        CompletableFuture<TypedParams> info = completedFuture(new TypedParams(Map.of()));
        for (int group : GROUPS) {
            info = info.thenCompose(known -> Futures.orElse(
                    driver.call(new DomainGetGuestInfo(ref, group), Priority.BACKGROUND)
                            .thenApply(more -> merged(known, more, group)),
                    AgentRefusals::isOfOneCommand,
                    known));
        }
        CompletableFuture<GuestReport> report =
                info.thenCompose(known -> clockAhead(ref).thenApply(ahead -> GuestReport.of(known, ahead)));
        return AgentRefusals.explained(Futures.orElse(report, AgentRefusals::isFrozen, GuestReport.FROZEN));
    }

    /** Whether the agent responds now. An error reply counts as a response. */
    public CompletableFuture<Boolean> answers(Domain domain) {
        CompletableFuture<Boolean> asked =
                driver.call(new DomainGetTime(Refs.to(domain))).thenApply(time -> true);
        return Futures.orElse(
                Futures.orElse(
                        asked,
                        refused -> AgentRefusals.isOfOneCommand(refused) || AgentRefusals.isFrozen(refused),
                        true),
                refused -> !refused.is(ErrorCode.OPERATION_DENIED, ErrorCode.ACCESS_DENIED),
                false);
    }

    /** Sets the guest's clock to this computer's. */
    public CompletableFuture<Done> syncClock(Domain domain) {
        Instant now = Instant.now();
        return send(new DomainSetTime(Refs.to(domain), now.getEpochSecond(), now.getNano()));
    }

    public CompletableFuture<Done> trim(Domain domain) {
        return send(new DomainTrim(Refs.to(domain)));
    }

    /** The result is the number of file systems that were frozen. */
    public CompletableFuture<Integer> freeze(Domain domain) {
        return send(new DomainFreeze(Refs.to(domain), List.of()));
    }

    /** The result is the number of file systems that were thawed. */
    public CompletableFuture<Integer> thaw(Domain domain) {
        return send(new DomainThaw(Refs.to(domain), List.of()));
    }

    public CompletableFuture<Done> setPassword(Domain domain, String user, String password) {
        return send(new DomainSetUserPassword(Refs.to(domain), user, new GuestPassword(password)));
    }

    /** The lines of a user's {@code authorized_keys}. */
    public CompletableFuture<List<String>> sshKeys(DomainRef domain, String user) {
        return AgentRefusals.explained(Futures.orElse(
                driver.call(new DomainGetSshKeys(domain, user)), AgentRefusals::lacksKeyFile, List.of()));
    }

    public CompletableFuture<Done> addSshKeys(Domain domain, String user, List<String> keys) {
        return send(new DomainSetSshKeys(Refs.to(domain), user, keys, GuestFlags.KEYS_APPEND));
    }

    public CompletableFuture<Done> removeSshKeys(Domain domain, String user, List<String> keys) {
        return send(new DomainSetSshKeys(Refs.to(domain), user, keys, GuestFlags.KEYS_REMOVE));
    }

    private <R> CompletableFuture<R> send(Call<R> call) {
        return AgentRefusals.explained(driver.call(call));
    }

    private CompletableFuture<Optional<Duration>> clockAhead(DomainRef ref) {
        Instant asked = Instant.now();
        return Futures.orElse(
                driver.call(new DomainGetTime(ref), Priority.BACKGROUND)
                        .thenApply(
                                time -> Optional.of(ahead(Instant.ofEpochSecond(time.seconds(), time.nanos()), asked))),
                AgentRefusals::isOfOneCommand,
                Optional.empty());
    }

    // The guest read its clock at some moment during the call, so a slow link must not count as drift.
    private static Duration ahead(Instant guest, Instant asked) {
        Instant answered = Instant.now();
        if (guest.isAfter(answered)) {
            return Duration.between(answered, guest);
        }
        return guest.isBefore(asked) ? Duration.between(asked, guest) : Duration.ZERO;
    }

    private static TypedParams merged(TypedParams known, TypedParams more, int group) {
        Map<String, TypedValue> all = new HashMap<>(known.values());
        all.putAll(more.values());
        if (group == GuestFlags.INFO_FILE_SYSTEMS) {
            // libvirt leaves the count out when there are none.
            all.putIfAbsent("fs.count", new TypedValue.Uint32(0));
        }
        return new TypedParams(all);
    }
}
