package org.virtloom.model.activity;

/**
 * Identifies a problem across restarts of Virtloom.
 *
 * @param scope what must be read to see whether the problem has ended, such as one host's pools
 * @param occurredMillis when it last happened; zero if it is a state and not an event
 * @param notifies whether it causes a desktop notification
 */
public record Alert(String key, String scope, long occurredMillis, boolean notifies) {}
