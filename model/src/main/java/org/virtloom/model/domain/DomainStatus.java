package org.virtloom.model.domain;

/** A run state with its reason. */
public record DomainStatus(DomainState state, StateReason reason) {
    public static DomainStatus of(long stateCode, long reasonCode) {
        DomainState state = DomainState.of(stateCode);
        return new DomainStatus(state, StateReason.of(state, reasonCode));
    }
}
