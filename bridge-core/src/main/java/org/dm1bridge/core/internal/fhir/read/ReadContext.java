package org.dm1bridge.core.internal.fhir.read;

import org.dm1bridge.core.internal.consent.ConsentClassifier;
import org.dm1bridge.core.internal.fhir.normalise.ResourceNormaliser;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.internal.privacy.pseudonym.Pseudonyms;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.Terminology;

/** What the second pass over FHIR input needs for every subject. Thread-safe. */
record ReadContext(
    Study study,
    Terminology terminology,
    AllowList allowed,
    ConsentClassifier consents,
    ResourceNormaliser normaliser,
    Pseudonyms pseudonyms,
    SharedResources shared) {}
