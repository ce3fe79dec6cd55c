# The pages and components of the React example. Only package.json differs.
title: Preact components
content: ../react/content
components: [../react/components]
include_roots: [../react/elements]
