package org.virtloom.model.activity;

import java.util.UUID;

/** A machine in the activity log: its UUID, and the name that it had at the time. */
public record MachineRef(UUID uuid, String name) {}
