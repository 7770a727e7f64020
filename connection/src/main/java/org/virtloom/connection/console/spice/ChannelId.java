package org.virtloom.connection.console.spice;

/** One channel of a session. Those of one type are numbered from 0. */
public record ChannelId(ChannelType type, int id) {}
