package org.virtloom.model.activity;

/**
 * What makes a problem the same one from run to run.
 *
 * @param scope what has to be read to tell that it has ended, such as one host's pools
 * @param occurredMillis when it last happened; zero for one that is only a state
 * @param notifies whether the desktop is told of it
 */
public record Alert(String key, String scope, long occurredMillis, boolean notifies) {}
