/** What happened: the records that running copies keep, and how they become one entry for each thing. */
package org.virtloom.model.activity;
