<?xml version="1.0" encoding="UTF-8"?>
<!-- Shows a Define-XML 2.1 file of SDTM data as one page, which needs no script and no other file. Part of DM1 Bridge. -->
<xsl:stylesheet version="1.0"
    xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:o="http://www.cdisc.org/ns/odm/v1.3"
    xmlns:def="http://www.cdisc.org/ns/def/v2.1"
    xmlns:xlink="http://www.w3.org/1999/xlink"
    exclude-result-prefixes="o def xlink">
  <xsl:output method="html" encoding="UTF-8" indent="no" doctype-system="about:legacy-compat"/>

  <xsl:key name="item" match="o:ItemDef" use="@OID"/>
  <xsl:key name="codelist" match="o:CodeList" use="@OID"/>
  <xsl:key name="method" match="o:MethodDef" use="@OID"/>
  <xsl:key name="values" match="def:ValueListDef" use="@OID"/>
  <xsl:key name="where" match="def:WhereClauseDef" use="@OID"/>
  <xsl:key name="comment" match="def:CommentDef" use="@OID"/>
  <xsl:key name="leaf" match="def:leaf" use="@ID"/>

  <!-- A codelist of up to so many terms is also shown where it is used. -->
  <xsl:variable name="inline" select="6"/>

  <xsl:template match="/">
    <xsl:variable name="study" select="o:ODM/o:Study/o:GlobalVariables"/>
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="$study/o:StudyName"/>: SDTM data definitions</title>
        <style>
body { margin: 0; font: 15px/1.45 system-ui, sans-serif; color: #1c2430; }
nav { position: fixed; inset: 0 auto 0 0; width: 15rem; padding: 1rem; overflow-y: auto; background: #f4f6fa; border-right: 1px solid #d5dae1; font-size: 14px; }
nav a { display: block; padding: .1rem 0; text-decoration: none; font-weight: 600; }
nav div a { margin-left: .8rem; font-weight: 400; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
main { margin-left: 17rem; padding: 1rem 1.5rem 4rem; max-width: 84rem; }
h1 { margin-bottom: .2rem; }
h2 { margin-top: 2.5rem; padding-bottom: .2rem; border-bottom: 2px solid #1d4f91; }
h3 { margin: 1.6rem 0 .3rem; }
a { color: #1d4f91; }
table { width: 100%; border-collapse: collapse; font-size: 14px; }
th, td { padding: .35rem .6rem; border-bottom: 1px solid #d5dae1; text-align: left; vertical-align: top; }
th { position: sticky; top: 0; background: #eef2f7; }
ul { margin: 0; padding-left: 1.1rem; }
.long { white-space: pre-line; overflow-wrap: anywhere; }
.quiet { color: #566070; overflow-wrap: anywhere; }
.items td:nth-child(5) { width: 24%; }
.items td:nth-child(6) { width: 32%; }
:target { background: #fff3c4; scroll-margin-top: 2.5rem; }
@media print, (max-width: 60rem) { nav { position: static; width: auto; } nav div { display: none; } main { margin: 0; } }
        </style>
      </head>
      <body>
        <xsl:for-each select="o:ODM/o:Study/o:MetaDataVersion">
          <xsl:call-template name="navigation"/>
          <main>
            <h1><xsl:value-of select="$study/o:StudyName"/>: SDTM data definitions</h1>
            <p class="long"><xsl:value-of select="$study/o:StudyDescription"/></p>
            <p class="quiet">Protocol <xsl:value-of select="$study/o:ProtocolName"/>. Define-XML <xsl:value-of select="@def:DefineVersion"/>.</p>
            <xsl:call-template name="standards"/>
            <xsl:call-template name="datasets"/>
            <xsl:apply-templates select="o:ItemGroupDef"/>
            <h2 id="codelists">Codelists</h2>
            <xsl:apply-templates select="o:CodeList[not(o:ExternalCodeList)]"/>
            <xsl:call-template name="dictionaries"/>
            <xsl:call-template name="methods-and-comments"/>
          </main>
        </xsl:for-each>
      </body>
    </html>
  </xsl:template>

  <xsl:template name="navigation">
    <nav>
      <xsl:apply-templates select="def:AnnotatedCRF/def:DocumentRef | def:SupplementalDoc/def:DocumentRef"/>
      <hr/>
      <a href="#standards">Standards</a>
      <a href="#codelists">Codelists</a>
      <a href="#dictionaries">Dictionaries</a>
      <a href="#methods">Methods</a>
      <a href="#comments">Comments</a>
      <a href="#datasets">Datasets</a>
      <div>
        <xsl:for-each select="o:ItemGroupDef">
          <a href="#{@OID}"><b><xsl:value-of select="@Name"/></b><xsl:text> </xsl:text><xsl:apply-templates select="o:Description"/></a>
        </xsl:for-each>
      </div>
    </nav>
  </xsl:template>

  <xsl:template name="standards">
    <h2 id="standards">Standards</h2>
    <table>
      <thead><tr><th>Standard</th><th>Type</th><th>Version</th><th>Status</th></tr></thead>
      <xsl:for-each select="def:Standards/def:Standard">
        <tr>
          <td><xsl:value-of select="concat(@Name, ' ', @PublishingSet)"/></td>
          <td><xsl:value-of select="@Type"/></td>
          <td><xsl:value-of select="@Version"/></td>
          <td><xsl:value-of select="@Status"/></td>
        </tr>
      </xsl:for-each>
    </table>
  </xsl:template>

  <xsl:template name="datasets">
    <h2 id="datasets">Datasets</h2>
    <table>
      <thead><tr><th>Dataset</th><th>Label</th><th>Class</th><th>Structure</th><th>Keys</th><th>File</th></tr></thead>
      <xsl:for-each select="o:ItemGroupDef">
        <tr>
          <td><a href="#{@OID}"><xsl:value-of select="@Name"/></a></td>
          <td><xsl:apply-templates select="o:Description"/></td>
          <td><xsl:value-of select="def:Class/@Name"/></td>
          <td><xsl:value-of select="@def:Structure"/></td>
          <td><xsl:call-template name="keys"/></td>
          <td><xsl:apply-templates select="def:leaf"/></td>
        </tr>
      </xsl:for-each>
    </table>
  </xsl:template>

  <xsl:template name="keys">
    <xsl:for-each select="o:ItemRef[@KeySequence]">
      <xsl:sort select="@KeySequence" data-type="number"/>
      <xsl:if test="position() != 1">, </xsl:if>
      <xsl:value-of select="key('item', @ItemOID)/@Name"/>
    </xsl:for-each>
    <xsl:call-template name="comment"/>
  </xsl:template>

  <xsl:template match="o:ItemGroupDef">
    <h2 id="{@OID}"><xsl:apply-templates select="o:Description"/> (<xsl:value-of select="@Name"/>)</h2>
    <p><xsl:apply-templates select="def:leaf"/>: <xsl:value-of select="@def:Structure"/>. Keys: <xsl:call-template name="keys"/></p>
    <xsl:call-template name="items">
      <xsl:with-param name="heading" select="'Variable'"/>
    </xsl:call-template>
    <xsl:for-each select="o:ItemRef">
      <xsl:variable name="item" select="key('item', @ItemOID)"/>
      <xsl:variable name="dataset" select="../@Name"/>
      <xsl:for-each select="key('values', $item/def:ValueListRef/@ValueListOID)">
        <h3 id="{@OID}">Values of <xsl:value-of select="concat($dataset, '.', $item/@Name)"/></h3>
        <xsl:call-template name="items">
          <xsl:with-param name="heading" select="'Where'"/>
        </xsl:call-template>
      </xsl:for-each>
    </xsl:for-each>
  </xsl:template>

  <!-- The variables of a dataset, or the items of a value list. -->
  <xsl:template name="items">
    <xsl:param name="heading"/>
    <table class="items">
      <thead><tr><th><xsl:value-of select="$heading"/></th><th>Label</th><th>Type</th><th>Role</th><th>Terms or format</th><th>Origin, method and comment</th></tr></thead>
      <xsl:apply-templates select="o:ItemRef"/>
    </table>
  </xsl:template>

  <xsl:template match="o:ItemRef">
    <xsl:variable name="item" select="key('item', @ItemOID)"/>
    <tr id="{@ItemOID}">
      <td>
        <xsl:if test="not(def:WhereClauseRef)"><xsl:value-of select="$item/@Name"/></xsl:if>
        <xsl:for-each select="def:WhereClauseRef">
          <xsl:if test="position() != 1"> or </xsl:if>
          <xsl:apply-templates select="key('where', @WhereClauseOID)/o:RangeCheck"/>
        </xsl:for-each>
      </td>
      <td><xsl:apply-templates select="$item/o:Description"/></td>
      <td>
        <xsl:value-of select="$item/@DataType"/>
        <xsl:if test="$item/@Length">&#160;<xsl:value-of select="$item/@Length"/></xsl:if>
        <xsl:if test="$item/@SignificantDigits">.<xsl:value-of select="$item/@SignificantDigits"/></xsl:if>
      </td>
      <td><xsl:value-of select="@Role"/></td>
      <td>
        <xsl:if test="$item/@DataType = 'datetime'">ISO 8601</xsl:if>
        <xsl:apply-templates select="key('codelist', $item/o:CodeListRef/@CodeListOID)" mode="brief"/>
      </td>
      <td>
        <xsl:apply-templates select="$item/def:Origin"/>
        <xsl:for-each select="key('method', @MethodOID)"><div class="long"><xsl:apply-templates select="o:Description"/></div></xsl:for-each>
        <xsl:for-each select="$item/def:ValueListRef"><div><a href="#{@ValueListOID}">See each value</a></div></xsl:for-each>
        <xsl:for-each select="$item"><xsl:call-template name="comment"/></xsl:for-each>
      </td>
    </tr>
  </xsl:template>

  <xsl:template match="o:RangeCheck">
    <xsl:if test="position() != 1"> and </xsl:if>
    <xsl:value-of select="key('item', @def:ItemOID)/@Name"/>
    <xsl:choose>
      <xsl:when test="@Comparator = 'EQ'">&#160;=&#160;</xsl:when>
      <xsl:otherwise><xsl:value-of select="concat(' ', @Comparator, ' ')"/></xsl:otherwise>
    </xsl:choose>
    <xsl:for-each select="o:CheckValue">
      <xsl:if test="position() != 1">, </xsl:if>
      <b><xsl:value-of select="."/></b>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="def:Origin">
    <div>
      <b><xsl:value-of select="@Type"/></b>
      <xsl:if test="@Source"> (<xsl:value-of select="@Source"/>)</xsl:if>
      <xsl:for-each select="def:DocumentRef">, <xsl:apply-templates select="."/></xsl:for-each>
    </div>
    <xsl:if test="position() = last() and o:Description"><div class="quiet"><xsl:apply-templates select="o:Description"/></div></xsl:if>
  </xsl:template>

  <xsl:template match="def:DocumentRef">
    <xsl:variable name="leaf" select="key('leaf', @leafID)"/>
    <xsl:if test="not(def:PDFPageRef)"><xsl:apply-templates select="$leaf"/></xsl:if>
    <xsl:for-each select="def:PDFPageRef">
      <xsl:value-of select="$leaf/@xlink:href"/>
      <xsl:text> page</xsl:text>
      <xsl:call-template name="pages">
        <xsl:with-param name="file" select="string($leaf/@xlink:href)"/>
        <xsl:with-param name="pages" select="concat(normalize-space(concat(@PageRefs, ' ', @FirstPage)), ' ')"/>
      </xsl:call-template>
    </xsl:for-each>
  </xsl:template>

  <!-- A link to each page. Every number in the list has a space after it. -->
  <xsl:template name="pages">
    <xsl:param name="file"/>
    <xsl:param name="pages"/>
    <xsl:param name="left" select="100"/>
    <xsl:variable name="page" select="substring-before($pages, ' ')"/>
    <xsl:text> </xsl:text>
    <xsl:choose>
      <xsl:when test="$page = '' or $left = 0"><xsl:value-of select="$pages"/></xsl:when>
      <xsl:otherwise>
        <a href="./{$file}#page={$page}"><xsl:value-of select="$page"/></a>
        <xsl:call-template name="pages">
          <xsl:with-param name="file" select="$file"/>
          <xsl:with-param name="pages" select="substring-after($pages, ' ')"/>
          <xsl:with-param name="left" select="$left - 1"/>
        </xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- A document lies beside define.xml, so its name can never be a script's address. -->
  <xsl:template match="def:leaf">
    <a href="./{@xlink:href}"><xsl:value-of select="def:title"/></a>
  </xsl:template>

  <xsl:template match="o:CodeList" mode="brief">
    <xsl:variable name="terms" select="o:CodeListItem | o:EnumeratedItem"/>
    <a href="#{@OID}"><xsl:value-of select="concat(@Name, ' ', o:ExternalCodeList/@Version)"/></a>
    <xsl:if test="$terms and count($terms) &lt;= $inline">
      <ul>
        <xsl:for-each select="$terms">
          <li><xsl:value-of select="@CodedValue"/><xsl:if test="o:Decode"> = <xsl:apply-templates select="o:Decode"/></xsl:if></li>
        </xsl:for-each>
      </ul>
    </xsl:if>
  </xsl:template>

  <xsl:template match="o:CodeList">
    <h3 id="{@OID}"><xsl:value-of select="@Name"/><xsl:text> </xsl:text><span class="quiet"><xsl:value-of select="o:Alias[@Context = 'nci:ExtCodeID']/@Name"/></span></h3>
    <xsl:call-template name="comment"/>
    <table style="table-layout: fixed">
      <thead><tr><th>Term</th><th>Decode</th><th>NCI code</th></tr></thead>
      <xsl:for-each select="o:CodeListItem | o:EnumeratedItem">
        <tr>
          <td class="long"><xsl:value-of select="@CodedValue"/></td>
          <td class="long"><xsl:apply-templates select="o:Decode"/></td>
          <td>
            <xsl:value-of select="o:Alias[@Context = 'nci:ExtCodeID']/@Name"/>
            <xsl:if test="@def:ExtendedValue = 'Yes'">Added by the sponsor</xsl:if>
          </td>
        </tr>
      </xsl:for-each>
    </table>
  </xsl:template>

  <xsl:template name="dictionaries">
    <h2 id="dictionaries">Dictionaries</h2>
    <table>
      <thead><tr><th>Dictionary</th><th>Version</th><th>Publisher's address</th></tr></thead>
      <xsl:for-each select="o:CodeList[o:ExternalCodeList]">
        <tr id="{@OID}">
          <td><xsl:value-of select="o:ExternalCodeList/@Dictionary"/></td>
          <td><xsl:value-of select="o:ExternalCodeList/@Version"/><xsl:call-template name="comment"/></td>
          <td><xsl:value-of select="o:ExternalCodeList/@href"/></td>
        </tr>
      </xsl:for-each>
    </table>
  </xsl:template>

  <xsl:template name="methods-and-comments">
    <h2 id="methods">Methods</h2>
    <table>
      <thead><tr><th>Method</th><th>Type</th><th>Description</th></tr></thead>
      <xsl:for-each select="o:MethodDef">
        <tr id="{@OID}">
          <td><xsl:value-of select="@Name"/></td>
          <td><xsl:value-of select="@Type"/></td>
          <td class="long"><xsl:apply-templates select="o:Description | def:DocumentRef"/></td>
        </tr>
      </xsl:for-each>
    </table>
    <h2 id="comments">Comments</h2>
    <table>
      <thead><tr><th>Comment</th><th>Text</th></tr></thead>
      <xsl:for-each select="def:CommentDef">
        <tr id="{@OID}">
          <td><xsl:value-of select="@OID"/></td>
          <td class="long"><xsl:apply-templates select="o:Description | def:DocumentRef"/></td>
        </tr>
      </xsl:for-each>
    </table>
  </xsl:template>

  <xsl:template name="comment">
    <xsl:for-each select="key('comment', @def:CommentOID)">
      <span class="quiet" style="display: block"><xsl:apply-templates select="o:Description"/></span>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="o:Description | o:Decode">
    <xsl:value-of select="o:TranslatedText"/>
  </xsl:template>
</xsl:stylesheet>
