title: React components
description: React components in markdown, built without Node.
