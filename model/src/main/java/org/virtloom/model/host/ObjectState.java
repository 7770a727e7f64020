package org.virtloom.model.host;

/** Whether a pool or network runs, outlives being stopped, and starts with its host. */
public record ObjectState(boolean active, boolean persistent, boolean autostart) {}
