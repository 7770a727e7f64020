package org.virtloom.model.activity;

import java.util.UUID;

/** A machine as Activity knows it: by its UUID, with the name that it had at the time. */
public record MachineRef(UUID uuid, String name) {}
