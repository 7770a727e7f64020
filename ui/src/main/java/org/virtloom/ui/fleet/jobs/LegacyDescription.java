package org.virtloom.ui.fleet.jobs;

/** LEGACY */
public record LegacyDescription(Object subject, String title, String virshCommand) {}
