package org.virtloom.connection.api.domain;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.AgentRefusals;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainInjectNmi;
import org.virtloom.connection.calls.DomainManagedSave;
import org.virtloom.connection.calls.DomainManagedSaveRemove;
import org.virtloom.connection.calls.DomainReboot;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainReset;
import org.virtloom.connection.calls.DomainResume;
import org.virtloom.connection.calls.DomainSetAutostart;
import org.virtloom.connection.calls.DomainShutdown;
import org.virtloom.connection.calls.DomainShutdownBy;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.DomainStartWith;
import org.virtloom.connection.calls.DomainSuspend;
import org.virtloom.connection.calls.DomainSuspendGuest;
import org.virtloom.connection.calls.DomainWakeUp;
import org.virtloom.connection.calls.GuestFlags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;

/** Changes the run state of domains. */
public record Lifecycle(Driver driver) {

    /** A shutdown or reboot completes as soon as the request is sent. The guest may ignore it. */
    public CompletableFuture<Done> perform(LifecycleAction action, Domain domain) {
        DomainRef ref = Refs.to(domain);
        Call<?> call = switch (action) {
            case START -> new DomainStart(ref);
            case START_PAUSED -> new DomainStartWith(ref, GuestFlags.START_PAUSED);
            case START_WITH_NEW_VARIABLES -> new DomainStartWith(ref, GuestFlags.START_RESET_VARIABLES);
            case SHUT_DOWN_BY_AGENT -> new DomainShutdownBy(ref, GuestFlags.SHUT_DOWN_BY_AGENT);
            case SHUT_DOWN_BY_ACPI -> new DomainShutdownBy(ref, GuestFlags.SHUT_DOWN_BY_ACPI);
            case PAUSE -> new DomainSuspend(ref);
            case RESUME -> new DomainResume(ref);
            case SHUT_DOWN -> new DomainShutdown(ref);
            case REBOOT -> new DomainReboot(ref);
            case RESET -> new DomainReset(ref);
            case FORCE_OFF -> new DomainDestroy(ref);
            case SAVE -> new DomainManagedSave(ref);
            case DISCARD_SAVED_STATE -> new DomainManagedSaveRemove(ref);
            case SUSPEND_TO_MEMORY -> new DomainSuspendGuest(ref, GuestFlags.SUSPEND_TO_MEMORY);
            case SUSPEND_TO_DISK -> new DomainSuspendGuest(ref, GuestFlags.SUSPEND_TO_DISK);
            case WAKE -> new DomainWakeUp(ref);
            case INJECT_NMI -> new DomainInjectNmi(ref);
            case ENABLE_AUTOSTART -> new DomainSetAutostart(ref, true);
            case DISABLE_AUTOSTART -> new DomainSetAutostart(ref, false);
        };
        CompletableFuture<Done> done = driver.call(call).thenApply(unused -> Done.DONE);
        return action.needsAgent() ? AgentRefusals.explained(done) : done;
    }
}
