//! The attributes whose names in hast do not follow from a rule. A test holds them against npm's
//! `property-information`.

/// Properties in camel case whose attribute is the same letters in lower case. SVG's `dataType` is left out,
/// because it is also the property of `data-type`.
pub(super) const JOINED: &str = "aLink accessKey allowFullScreen allowPaymentRequest allowTransparency allowUserMedia autoCapitalize \
    autoComplete autoCorrect autoFocus autoPlay autoSave bgColor borderColor bottomMargin cellPadding \
    cellSpacing charOff charSet classId closedBy codeBase codeType colSpan colorSpace commandFor \
    contentEditable controlsList crossOrigin dateTime dirName disablePictureInPicture \
    disableRemotePlayback encType enterKeyHint exportParts fetchPriority formAction formEncType \
    formMethod formNoValidate formTarget frameBorder hSpace hrefLang imageSizes imageSrcSet inputMode \
    isMap itemId itemProp itemRef itemScope itemType leftMargin longDesc lowSrc marginHeight marginWidth \
    maxLength minLength noHref noModule noResize noShade noValidate noWrap playbackOrder playsInline \
    popoverTarget popoverTargetAction readOnly referrerPolicy rightMargin rowSpan shadowRootClonable \
    shadowRootCustomElementRegistry shadowRootDelegatesFocus shadowRootMode shadowRootSerializable \
    spellCheck srcDoc srcLang srcSet tabIndex timelineBegin topMargin typeMustMatch typeOf useMap vAlign \
    vLink vSpace valueType writingSuggestions";

/// The same, after `on`.
pub(super) const EVENTS: &str = "Abort Activate AfterPrint AuxClick BeforeMatch BeforePrint BeforeToggle BeforeUnload Begin Blur \
    CanPlay CanPlayThrough Cancel Change Click Close ContextLost ContextMenu ContextRestored Copy \
    CueChange Cut DblClick Drag DragEnd DragEnter DragExit DragLeave DragOver DragStart Drop \
    DurationChange Emptied End Ended Error Focus FocusIn FocusOut FormData HashChange Input Invalid \
    KeyDown KeyPress KeyUp LanguageChange Load LoadEnd LoadStart LoadedData LoadedMetadata Message \
    MessageError MouseDown MouseEnter MouseLeave MouseMove MouseOut MouseOver MouseUp MouseWheel Offline \
    Online PageHide PageShow Paste Pause Play Playing PopState Progress RateChange RejectionHandled \
    Repeat Reset Resize Scroll ScrollEnd SecurityPolicyViolation Seeked Seeking Select Show SlotChange \
    Stalled Storage Submit Suspend TimeUpdate Toggle UnhandledRejection Unload VolumeChange Waiting \
    Wheel Zoom";

/// The same, after `aria` and `aria-`.
pub(super) const ARIA: &str = "ActiveDescendant AutoComplete ColCount ColIndex ColSpan DescribedBy DropEffect ErrorMessage FlowTo \
    HasPopup KeyShortcuts LabelledBy MultiLine MultiSelectable PosInSet ReadOnly RoleDescription \
    RowCount RowIndex RowSpan SetSize ValueMax ValueMin ValueNow ValueText";

/// SVG's attributes that are in camel case themselves.
pub(super) const KEPT: &str = "attributeName attributeType baseFrequency baseProfile calcMode clipPathUnits contentScriptType \
    contentStyleType defaultAction diffuseConstant edgeMode externalResourcesRequired filterRes \
    filterUnits focusHighlight glyphRef gradientTransform gradientUnits hatchContentUnits hatchUnits \
    initialVisibility kernelMatrix kernelUnitLength keyPoints keySplines keyTimes lengthAdjust \
    limitingConeAngle markerHeight markerUnits markerWidth maskContentUnits maskUnits \
    mediaCharacterEncoding mediaContentEncodings mediaSize mediaTime numOctaves pathLength \
    patternContentUnits patternTransform patternUnits pointsAtX pointsAtY pointsAtZ preserveAlpha \
    preserveAspectRatio primitiveUnits refX refY repeatCount repeatDur requiredExtensions \
    requiredFeatures requiredFonts requiredFormats snapshotTime specularConstant specularExponent \
    spreadMethod startOffset stdDeviation stitchTiles surfaceScale syncBehavior syncBehaviorDefault \
    syncMaster syncTolerance syncToleranceDefault systemLanguage tableValues targetX targetY textLength \
    transformBehavior viewBox viewTarget xChannelSelector yChannelSelector zoomAndPan";

pub(super) const IRREGULAR: &[(&str, &str)] = &[
    ("class", "className"),
    ("for", "htmlFor"),
    ("panose-1", "panose1"),
    ("stroke-dasharray", "strokeDashArray"),
    ("stroke-dashoffset", "strokeDashOffset"),
    ("stroke-linecap", "strokeLineCap"),
    ("stroke-linejoin", "strokeLineJoin"),
    ("stroke-miterlimit", "strokeMiterLimit"),
    ("xlink:actuate", "xLinkActuate"),
    ("xlink:arcrole", "xLinkArcRole"),
    ("xlink:href", "xLinkHref"),
    ("xlink:role", "xLinkRole"),
    ("xlink:show", "xLinkShow"),
    ("xlink:title", "xLinkTitle"),
    ("xlink:type", "xLinkType"),
    ("xml:base", "xmlBase"),
    ("xml:lang", "xmlLang"),
    ("xml:space", "xmlSpace"),
    ("xmlns:xlink", "xmlnsXLink"),
];

/// The attributes that are true by being there.
pub(super) const BOOLEANS: &str = "allowfullscreen allowpaymentrequest allowusermedia alpha async autofocus autoplay checked compact \
    controls credentialless declare default defer disabled disablepictureinpicture disableremoteplayback \
    download formnovalidate hidden inert ismap itemscope loop multiple muted nohref nomodule noresize \
    noshade novalidate nowrap open playsinline readonly required reversed scoped seamless selected \
    shadowrootclonable shadowrootcustomelementregistry shadowrootdelegatesfocus shadowrootserializable \
    typemustmatch";
