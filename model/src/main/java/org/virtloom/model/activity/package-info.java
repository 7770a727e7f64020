/** The activity log: the records that Virtloom processes write, and how they are merged into entries. */
package org.virtloom.model.activity;
