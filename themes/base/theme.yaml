extends: none
column: 736

# The names that Starlight and Docusaurus use.
aliases:
  Admonition: Callout
  Aside: Callout
  LinkCard: Card
  TabItem: Tab

extra:
  logo: {type: url, description: The image beside the site's name.}
  logo_dark: {type: url, description: The logo for the dark scheme.}
  logo_icon: {type: string, description: "The name of an icon, in the place of a logo."}
  logo_white: {type: boolean, description: "Whether the logo is white, and so is drawn dark in the light scheme."}
  logo_only: {type: boolean, description: Whether the logo stands for the site's name.}
  favicon: {type: url, description: The icon in the browser's tab.}
  image: {type: url, description: The picture for links to pages that have no `image`.}
  footer: {type: markdown, description: A line at the foot of every page.}
  banner: {type: markdown, description: A line above every page.}
  embeds: {type: list, items: string, description: The hosts whose pages `Embed` may show in a frame.}
  backlinks: {type: boolean, description: Whether a page lists the pages that link to it.}
  links:
    type: list
    description: The links in the header.
    by_language: true
    items:
      type: map
      keys:
        title: {type: string, required: true}
        url: {type: url}
        links:
          type: list
          description: The links in its drop-down menu.
          items:
            type: map
            keys:
              title: {type: string, required: true}
              url: {type: url, required: true}
  social:
    type: list
    description: The links in the header that are icons.
    items:
      type: map
      keys:
        title: {type: string, required: true}
        url: {type: url, required: true}
        icon: {type: string}
  hero: {type: map, description: "The `hero` of a home page that has no file."}
  params: {type: map, description: Values for Liquid's `site` and for the shortcode `param`.}

# `date_format` and `day_format` are strftime patterns.
strings:
  "*": {date_format: "%-d %B %Y", day_format: "%-d %b"}
  cs: &dotted {date_format: "%-d. %B %Y", day_format: "%-d. %b"}
  da: *dotted
  nb: *dotted
  sk: *dotted
  hu: {date_format: "%Y. %B %-d.", day_format: "%b %-d."}
  ko: {date_format: "%Y년 %-m월 %-d일", day_format: "%-m월 %-d일"}
  pt: {date_format: "%-d de %B de %Y"}
  en:
    search: Search
    search_count: "Results: {n}"
    search_empty: No results
    search_failed: Search could not be loaded
    close: Close
    skip: Skip to content
    menu: Menu
    site_links: Site
    language: Language
    dark_mode: Dark mode
    breadcrumbs: Breadcrumbs
    contents: On this page
    previous: Previous
    next: Next
    newer: Newer
    older: Older
    more_pages: More pages
    page_number: "Page {n} of {count}"
    backlinks: Pages that link here
    edit: Edit this page
    version: Version
    old_version: "You are reading version {version}, which is not the latest."
    latest_version: "Go to {version}"
    untranslated: This page is not translated yet.
    copy_page: Copy as Markdown
    archive: Archive
    pinned: Pinned
    part: "Part {n} of {count}"
    related: Related posts
    print: Print this section
    enlarge: Can be enlarged
    load_embed: "Load from {host}"
    tags: Tags
    categories: Categories
    updated: "Updated {date}"
    date_format: "%B %-d, %Y"
    day_format: "%b %-d"
    reading_time: "{n} min read"
    feed: Feed
    not_found: Page not found
    not_found_text: There is nothing at this address. The page may have moved.
    home: Go to the home page
    footnotes: Footnotes
    footnote_back: Back to content
    anchor: Link to this section
    copy: Copy code
    copied: Copied
    task: Task
    source: Source
    play_video: Play from YouTube
    details: Details
    note: Note
    tip: Tip
    info: Info
    important: Important
    warning: Warning
    caution: Caution
    danger: Danger
  de:
    search: Suchen
    search_count: "Treffer: {n}"
    search_empty: Keine Treffer
    search_failed: Die Suche konnte nicht geladen werden
    close: Schließen
    skip: Zum Inhalt springen
    menu: Menü
    site_links: Website
    language: Sprache
    dark_mode: Dunkles Design
    breadcrumbs: Navigationspfad
    contents: Auf dieser Seite
    previous: Zurück
    next: Weiter
    newer: Neuer
    older: Älter
    more_pages: Weitere Seiten
    page_number: "Seite {n} von {count}"
    backlinks: Seiten, die hierher verweisen
    edit: Seite bearbeiten
    version: Version
    old_version: "Dies ist Version {version} und nicht die neueste."
    latest_version: "Zu {version} wechseln"
    untranslated: Diese Seite ist noch nicht übersetzt.
    copy_page: Als Markdown kopieren
    archive: Archiv
    pinned: Angeheftet
    part: "Teil {n} von {count}"
    related: Ähnliche Beiträge
    print: Diesen Bereich drucken
    enlarge: Lässt sich vergrößern
    load_embed: "Von {host} laden"
    tags: Schlagwörter
    categories: Kategorien
    updated: "Aktualisiert am {date}"
    date_format: "%-d. %B %Y"
    day_format: "%-d. %b"
    reading_time: "{n} Min. Lesezeit"
    feed: Feed
    not_found: Seite nicht gefunden
    not_found_text: Unter dieser Adresse gibt es nichts. Vielleicht wurde die Seite verschoben.
    home: Zur Startseite
    footnotes: Fußnoten
    footnote_back: Zurück zum Text
    anchor: Link zu diesem Abschnitt
    copy: Code kopieren
    copied: Kopiert
    task: Aufgabe
    source: Quelle
    play_video: Von YouTube abspielen
    details: Details
    note: Hinweis
    tip: Tipp
    info: Info
    important: Wichtig
    warning: Warnung
    caution: Vorsicht
    danger: Gefahr
  es:
    search: Buscar
    search_count: "Resultados: {n}"
    search_empty: Sin resultados
    search_failed: No se pudo cargar la búsqueda
    close: Cerrar
    skip: Saltar al contenido
    menu: Menú
    site_links: Sitio
    language: Idioma
    dark_mode: Modo oscuro
    breadcrumbs: Ruta de navegación
    contents: En esta página
    previous: Anterior
    next: Siguiente
    newer: Más reciente
    older: Más antiguo
    more_pages: Más páginas
    page_number: "Página {n} de {count}"
    backlinks: Páginas que enlazan aquí
    edit: Editar esta página
    version: Versión
    old_version: "Estás leyendo la versión {version}, que no es la más reciente."
    latest_version: "Ir a {version}"
    untranslated: Esta página aún no está traducida.
    copy_page: Copiar como Markdown
    archive: Archivo
    pinned: Fijado
    part: "Parte {n} de {count}"
    related: Entradas relacionadas
    print: Imprimir esta sección
    enlarge: Se puede ampliar
    load_embed: "Cargar desde {host}"
    tags: Etiquetas
    categories: Categorías
    updated: "Actualizado el {date}"
    date_format: "%-d de %B de %Y"
    day_format: "%-d %b"
    reading_time: "{n} min de lectura"
    feed: Feed
    not_found: Página no encontrada
    not_found_text: No hay nada en esta dirección. Puede que la página se haya movido.
    home: Ir al inicio
    footnotes: Notas
    footnote_back: Volver al texto
    anchor: Enlace a esta sección
    copy: Copiar el código
    copied: Copiado
    task: Tarea
    source: Fuente
    play_video: Reproducir desde YouTube
    details: Detalles
    note: Nota
    tip: Consejo
    info: Información
    important: Importante
    warning: Advertencia
    caution: Precaución
    danger: Peligro
  fr:
    search: Rechercher
    search_count: "Résultats : {n}"
    search_empty: Aucun résultat
    search_failed: Impossible de charger la recherche
    close: Fermer
    skip: Aller au contenu
    menu: Menu
    site_links: Site
    language: Langue
    dark_mode: Mode sombre
    breadcrumbs: Fil d’Ariane
    contents: Sur cette page
    previous: Précédent
    next: Suivant
    newer: Plus récent
    older: Plus ancien
    more_pages: Autres pages
    page_number: "Page {n} sur {count}"
    backlinks: Pages qui mènent ici
    edit: Modifier cette page
    version: Version
    old_version: "Vous lisez la version {version}, qui n’est pas la plus récente."
    latest_version: "Passer à {version}"
    untranslated: Cette page n’est pas encore traduite.
    copy_page: Copier en Markdown
    archive: Archives
    pinned: Épinglé
    part: "Partie {n} sur {count}"
    related: Articles liés
    print: Imprimer cette section
    enlarge: Peut être agrandie
    load_embed: "Charger depuis {host}"
    tags: Étiquettes
    categories: Catégories
    updated: "Mis à jour le {date}"
    date_format: "%-d %B %Y"
    day_format: "%-d %b"
    reading_time: "{n} min de lecture"
    feed: Flux
    not_found: Page introuvable
    not_found_text: Il n’y a rien à cette adresse. La page a peut-être été déplacée.
    home: Aller à l’accueil
    footnotes: Notes
    footnote_back: Retour au texte
    anchor: Lien vers cette section
    copy: Copier le code
    copied: Copié
    task: Tâche
    source: Source
    play_video: Lire depuis YouTube
    details: Détails
    note: Remarque
    tip: Astuce
    info: Information
    important: Important
    warning: Avertissement
    caution: Attention
    danger: Danger
  ja:
    search: 検索
    search_count: "{n} 件の結果"
    search_empty: 見つかりませんでした
    search_failed: 検索を読み込めませんでした
    close: 閉じる
    skip: 本文へ移動
    menu: メニュー
    site_links: サイト
    language: 言語
    dark_mode: ダークモード
    breadcrumbs: パンくずリスト
    contents: このページの内容
    previous: 前へ
    next: 次へ
    newer: 新しい記事
    older: 古い記事
    more_pages: その他のページ
    page_number: "{n} / {count} ページ"
    backlinks: このページへのリンク
    edit: このページを編集
    version: バージョン
    old_version: "これはバージョン {version} の内容で、最新ではありません。"
    latest_version: "{version} を見る"
    untranslated: このページはまだ翻訳されていません。
    copy_page: Markdown としてコピー
    archive: アーカイブ
    pinned: 固定
    part: "全 {count} 回の第 {n} 回"
    related: 関連記事
    print: このセクションを印刷
    enlarge: 拡大できます
    load_embed: "{host} から読み込む"
    tags: タグ
    categories: カテゴリー
    updated: "{date} 更新"
    date_format: "%Y年%-m月%-d日"
    day_format: "%-m月%-d日"
    reading_time: "約 {n} 分"
    feed: フィード
    not_found: ページが見つかりません
    not_found_text: このアドレスにページはありません。移動した可能性があります。
    home: ホームへ戻る
    footnotes: 脚注
    footnote_back: 本文に戻る
    anchor: このセクションへのリンク
    copy: コードをコピー
    copied: コピーしました
    task: タスク
    source: 出典
    play_video: YouTube で再生
    details: 詳細
    note: メモ
    tip: ヒント
    info: 情報
    important: 重要
    warning: 警告
    caution: 注意
    danger: 危険
  zh:
    search: 搜索
    search_count: "{n} 条结果"
    search_empty: 没有结果
    search_failed: 无法加载搜索
    close: 关闭
    skip: 跳到正文
    menu: 菜单
    site_links: 网站
    language: 语言
    dark_mode: 深色模式
    breadcrumbs: 面包屑导航
    contents: 本页内容
    previous: 上一页
    next: 下一页
    newer: 较新
    older: 较早
    more_pages: 更多页面
    page_number: "第 {n} 页，共 {count} 页"
    backlinks: 链接到此页的页面
    edit: 编辑此页
    version: 版本
    old_version: "你正在阅读 {version} 版，它不是最新版本。"
    latest_version: "前往 {version}"
    untranslated: 此页面尚未翻译。
    copy_page: 复制为 Markdown
    archive: 归档
    pinned: 置顶
    part: "第 {n} 篇，共 {count} 篇"
    related: 相关文章
    print: 打印本章节
    enlarge: 可放大
    load_embed: "从 {host} 加载"
    tags: 标签
    categories: 分类
    updated: "更新于 {date}"
    date_format: "%Y年%-m月%-d日"
    day_format: "%-m月%-d日"
    reading_time: "阅读约 {n} 分钟"
    feed: 订阅
    not_found: 找不到页面
    not_found_text: 此地址没有内容，页面可能已被移动。
    home: 返回首页
    footnotes: 脚注
    footnote_back: 返回正文
    anchor: 本节链接
    copy: 复制代码
    copied: 已复制
    task: 任务
    source: 来源
    play_video: 从 YouTube 播放
    details: 详情
    note: 注
    tip: 提示
    info: 信息
    important: 重要
    warning: 警告
    caution: 注意
    danger: 危险
  ar:
    search: بحث
    search_count: "النتائج: {n}"
    search_empty: لا توجد نتائج
    search_failed: تعذّر تحميل البحث
    close: إغلاق
    skip: انتقل إلى المحتوى
    menu: القائمة
    site_links: الموقع
    language: اللغة
    dark_mode: الوضع الداكن
    breadcrumbs: مسار التنقل
    contents: في هذه الصفحة
    previous: السابق
    next: التالي
    newer: الأحدث
    older: الأقدم
    more_pages: صفحات أخرى
    page_number: "الصفحة {n} من {count}"
    backlinks: صفحات تشير إلى هنا
    edit: عدّل هذه الصفحة
    version: الإصدار
    old_version: "أنت تقرأ الإصدار {version}، وهو ليس الأحدث."
    latest_version: "انتقل إلى {version}"
    untranslated: لم تُترجم هذه الصفحة بعد.
    copy_page: نسخ بصيغة Markdown
    archive: الأرشيف
    pinned: مثبّت
    part: "الجزء {n} من {count}"
    related: مقالات ذات صلة
    print: اطبع هذا القسم
    enlarge: يمكن تكبيرها
    load_embed: "تحميل من {host}"
    tags: الوسوم
    categories: التصنيفات
    updated: "آخر تحديث {date}"
    date_format: "%Y/%m/%d"
    day_format: "%m/%d"
    reading_time: "مدة القراءة: {n} د"
    feed: الخلاصة
    not_found: الصفحة غير موجودة
    not_found_text: لا يوجد شيء في هذا العنوان. ربما نُقلت الصفحة.
    home: إلى الصفحة الرئيسية
    footnotes: الحواشي
    footnote_back: العودة إلى النص
    anchor: رابط إلى هذا القسم
    copy: انسخ الشيفرة
    copied: تم النسخ
    task: مهمة
    source: المصدر
    play_video: شغّل من YouTube
    details: التفاصيل
    note: ملاحظة
    tip: نصيحة
    info: معلومة
    important: مهم
    warning: تحذير
    caution: تنبيه
    danger: خطر
