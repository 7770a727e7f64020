package org.virtloom.model.domain;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import org.virtloom.model.uri.LibvirtUri;

/** What a user can do to a domain's run state, and when. */
public enum LifecycleAction {
    START,
    START_PAUSED,
    START_WITH_NEW_VARIABLES,
    PAUSE,
    RESUME,
    SHUT_DOWN,
    SHUT_DOWN_BY_AGENT,
    SHUT_DOWN_BY_ACPI,
    REBOOT,
    RESET,
    FORCE_OFF,
    SAVE,
    DISCARD_SAVED_STATE,
    SUSPEND_TO_MEMORY,
    SUSPEND_TO_DISK,
    WAKE,
    INJECT_NMI,
    ENABLE_AUTOSTART,
    DISABLE_AUTOSTART;

    /** Why a domain's state rules an action out. */
    public enum Obstacle {
        ALREADY_ACTIVE,
        NOT_ACTIVE,
        NOT_RUNNING,
        NOT_PAUSED,
        NOT_SUSPENDED,
        MIGRATING,
        TRANSIENT,
        NO_SAVED_STATE,
        SAVED_STATE,
        NO_UEFI;

        /** Whether the machine's state makes the reason obvious, as "already running" does for Start. */
        public boolean isOfState() {
            return this != MIGRATING && this != TRANSIENT;
        }

        public Finding blocker(Domain domain) {
            return Finding.of(
                    Words.of(this).replace('_', '-'),
                    Verdict.BLOCKER,
                    Text.of("lifecycle.blocked", domain.name(), Text.named("lifecycle.obstacle", this)));
        }
    }

    public Optional<Obstacle> obstacle(Domain domain) {
        DomainState state = domain.state();
        return switch (this) {
            case START, START_PAUSED -> unless(!state.isActive(), Obstacle.ALREADY_ACTIVE);
            // A guest that resumes from a saved state keeps the variables that it has already read.
            case START_WITH_NEW_VARIABLES ->
                START.obstacle(domain).or(() -> unless(!domain.managedSave(), Obstacle.SAVED_STATE));
            case PAUSE, SHUT_DOWN, SHUT_DOWN_BY_AGENT, SHUT_DOWN_BY_ACPI, REBOOT, SUSPEND_TO_MEMORY, INJECT_NMI ->
                unless(state.isExecuting(), Obstacle.NOT_RUNNING);
            case RESUME ->
                unless(state == DomainState.PAUSED, Obstacle.NOT_PAUSED)
                        .or(() -> unless(!isPostCopy(domain), Obstacle.MIGRATING));
            case RESET, FORCE_OFF -> unless(state.isActive(), Obstacle.NOT_ACTIVE);
            case SAVE -> memoryObstacle(domain).or(() -> unless(domain.persistent(), Obstacle.TRANSIENT));
            case SUSPEND_TO_DISK ->
                unless(state.isExecuting(), Obstacle.NOT_RUNNING)
                        .or(() -> unless(domain.persistent(), Obstacle.TRANSIENT));
            case WAKE -> unless(state == DomainState.SUSPENDED, Obstacle.NOT_SUSPENDED);
            case DISCARD_SAVED_STATE -> unless(domain.managedSave(), Obstacle.NO_SAVED_STATE);
            case ENABLE_AUTOSTART, DISABLE_AUTOSTART -> unless(domain.persistent(), Obstacle.TRANSIENT);
        };
    }

    /** Whether the domain, which may be gone, is in the state that this action causes; empty if that cannot be seen. */
    public Optional<Boolean> showsIn(Optional<Domain> after) {
        boolean active = after.filter(domain -> domain.state().isActive()).isPresent();
        return switch (this) {
            case START, START_PAUSED, START_WITH_NEW_VARIABLES -> Optional.of(active);
            case FORCE_OFF -> Optional.of(!active);
            // The guest may still be shutting down.
            case SHUT_DOWN, SHUT_DOWN_BY_AGENT, SHUT_DOWN_BY_ACPI, SUSPEND_TO_DISK ->
                Optional.of(true).filter(done -> !active);
            case PAUSE -> after.map(domain -> domain.state() == DomainState.PAUSED);
            case RESUME, WAKE -> after.map(domain -> domain.state().isExecuting());
            case SUSPEND_TO_MEMORY -> after.map(domain -> domain.state() == DomainState.SUSPENDED);
            case SAVE, DISCARD_SAVED_STATE -> after.map(domain -> domain.managedSave() == (this == SAVE));
            case ENABLE_AUTOSTART, DISABLE_AUTOSTART ->
                after.map(domain -> domain.autostart() == (this == ENABLE_AUTOSTART));
            case REBOOT, RESET, INJECT_NMI -> Optional.empty();
        };
    }

    /** Why the domain's memory cannot be saved now. */
    public static Optional<Obstacle> memoryObstacle(Domain domain) {
        return unless(domain.state().isExecuting() || domain.state() == DomainState.PAUSED, Obstacle.NOT_RUNNING);
    }

    /** Whether the guest can lose what it has not written to its disks. */
    public boolean isDestructive() {
        return this == RESET
                || this == FORCE_OFF
                || this == DISCARD_SAVED_STATE
                || this == INJECT_NMI
                || this == START_WITH_NEW_VARIABLES;
    }

    public boolean needsAgent() {
        return this == SUSPEND_TO_MEMORY || this == SUSPEND_TO_DISK || this == SHUT_DOWN_BY_AGENT;
    }

    public boolean starts() {
        return this == START || this == START_PAUSED || this == START_WITH_NEW_VARIABLES;
    }

    public boolean stops() {
        return this == SHUT_DOWN || this == SHUT_DOWN_BY_AGENT || this == SHUT_DOWN_BY_ACPI || this == FORCE_OFF;
    }

    /** Why a guest of this kind does not support the action; empty if it does. */
    public Text obstacleFor(GuestKind kind) {
        return switch (this) {
            case START_WITH_NEW_VARIABLES, SHUT_DOWN_BY_ACPI, RESET, INJECT_NMI, WAKE ->
                kind.obstacleTo(GuestKind.Feature.HARDWARE);
            case START_PAUSED, SAVE, DISCARD_SAVED_STATE -> kind.obstacleTo(GuestKind.Feature.KERNEL);
            default -> needsAgent() ? kind.obstacleTo(GuestKind.Feature.AGENT) : Text.NONE;
        };
    }

    public String virshCommand(LibvirtUri uri, Domain domain) {
        List<String> command = switch (this) {
            case START -> List.of("start");
            case START_PAUSED -> List.of("start", "--paused");
            case START_WITH_NEW_VARIABLES -> List.of("start", "--reset-nvram");
            case SHUT_DOWN_BY_AGENT -> List.of("shutdown", "--mode", "agent");
            case SHUT_DOWN_BY_ACPI -> List.of("shutdown", "--mode", "acpi");
            case PAUSE -> List.of("suspend");
            case RESUME -> List.of("resume");
            case SHUT_DOWN -> List.of("shutdown");
            case REBOOT -> List.of("reboot");
            case RESET -> List.of("reset");
            case FORCE_OFF -> List.of("destroy");
            case SAVE -> List.of("managedsave");
            case DISCARD_SAVED_STATE -> List.of("managedsave-remove");
            case SUSPEND_TO_MEMORY -> List.of("dompmsuspend", "--target", "mem");
            case SUSPEND_TO_DISK -> List.of("dompmsuspend", "--target", "disk");
            case WAKE -> List.of("dompmwakeup");
            case INJECT_NMI -> List.of("inject-nmi");
            case ENABLE_AUTOSTART -> List.of("autostart");
            case DISABLE_AUTOSTART -> List.of("autostart", "--disable");
        };
        return VirshCommand.on(uri, domain, command);
    }

    // After the switch to post-copy part of the memory is on the other host; libvirt refuses to resume.
    private static boolean isPostCopy(Domain domain) {
        StateReason reason = domain.status().reason();
        return reason == StateReason.POST_COPY || reason == StateReason.POST_COPY_FAILED;
    }

    private static Optional<Obstacle> unless(boolean allowed, Obstacle obstacle) {
        return allowed ? Optional.empty() : Optional.of(obstacle);
    }
}
