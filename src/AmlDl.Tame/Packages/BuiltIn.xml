<?xml version="1.0" encoding="utf-8"?>
<!--
  What every package can use without a copy of TAME's core library. Attributes in the amldl namespace ask the linker for
  what TAME does by calculation or by externs.
-->
<package xmlns="http://www.lovullo.com/rater"
         xmlns:c="http://www.lovullo.com/calc"
         xmlns:t="http://www.lovullo.com/rater/apply-template"
         xmlns:amldl="urn:amldl:built-in">

  <typedef name="integer"><base-type/></typedef>
  <typedef name="float"><base-type/></typedef>
  <typedef name="empty"><base-type/></typedef>
  <typedef name="maybe">
    <union>
      <typedef name="boolean">
        <enum><item name="TRUE" value="1"/><item name="FALSE" value="0"/></enum>
      </typedef>
      <typedef name="nothing">
        <enum><item name="NOTHING" value="-1"/></enum>
      </typedef>
    </union>
  </typedef>
  <typedef name="State">
    <enum>
      <item name="STATE_NONE"/> <item name="STATE_AK"/> <item name="STATE_AL"/> <item name="STATE_AR"/>
      <item name="STATE_AZ"/> <item name="STATE_CA"/> <item name="STATE_CO"/> <item name="STATE_CT"/>
      <item name="STATE_DC"/> <item name="STATE_DE"/> <item name="STATE_FL"/> <item name="STATE_GA"/>
      <item name="STATE_HI"/> <item name="STATE_IA"/> <item name="STATE_ID"/> <item name="STATE_IL"/>
      <item name="STATE_IN"/> <item name="STATE_KS"/> <item name="STATE_KY"/> <item name="STATE_LA"/>
      <item name="STATE_MA"/> <item name="STATE_MD"/> <item name="STATE_ME"/> <item name="STATE_MI"/>
      <item name="STATE_MN"/> <item name="STATE_MO"/> <item name="STATE_MS"/> <item name="STATE_MT"/>
      <item name="STATE_NC"/> <item name="STATE_ND"/> <item name="STATE_NE"/> <item name="STATE_NH"/>
      <item name="STATE_NJ"/> <item name="STATE_NM"/> <item name="STATE_NV"/> <item name="STATE_NY"/>
      <item name="STATE_OH"/> <item name="STATE_OK"/> <item name="STATE_OR"/> <item name="STATE_PA"/>
      <item name="STATE_RI"/> <item name="STATE_SC"/> <item name="STATE_SD"/> <item name="STATE_TN"/>
      <item name="STATE_TX"/> <item name="STATE_UT"/> <item name="STATE_VA"/> <item name="STATE_VT"/>
      <item name="STATE_WA"/> <item name="STATE_WI"/> <item name="STATE_WV"/> <item name="STATE_WY"/>
    </enum>
  </typedef>
  <const name="UNKNOWN" value="-1"/>
  <const name="ZERO" value="0"/>
  <param name="assert_ignore" type="boolean"/>
  <classify as="always" yields="alwaysTrue"/>
  <classify as="never" yields="neverTrue" any="true"/>

  <inline-template>
    <for-each>
      <set op="eq"/> <set op="ne"/> <set op="lt"/> <set op="lte"/> <set op="gt"/> <set op="gte"/>
    </for-each>

    <template name="_match-{@op@}_">
      <param name="@on@"/>
      <param name="@const@"/>
      <param name="@index@"><text/></param>
      <param name="@value@"><param-value name="@const@"/></param>
      <if name="@value@" eq=""><error>t:match-{@op@} wants a 'value'</error></if>
      <match on="@on@" index="@index@">
        <dyn-node name="c:{@op@}"><c:value-of name="@value@"/></dyn-node>
      </match>
    </template>

    <inline-template>
      <for-each>
        <set family="ui" extern="false"/> <set family="extern-ui" extern="true"/>
      </for-each>
      <template name="_match-{@family@}-{@op@}_">
        <param name="@on@"/>
        <param name="@value@"/>
        <param name="@question@"><param-value name="@on@" dash="true"/></param>
        <all>
          <match amldl:class="--vis-{@question@}" amldl:extern="@extern@"/>
          <match on="ui_q_{@on@}" amldl:extern="@extern@">
            <dyn-node name="c:{@op@}"><c:value-of name="@value@"/></dyn-node>
          </match>
        </all>
      </template>
    </inline-template>
  </inline-template>

  <template name="_match-class_">
    <param name="@name@"/>
    <param name="@value@"><text>TRUE</text></param>
    <match amldl:class="@name@" value="@value@"/>
  </template>

  <template name="_match-ui-applicable_">
    <param name="@on@"/>
    <param name="@value@"><text>TRUE</text></param>
    <param name="@question@"><param-value name="@on@" dash="true"/></param>
    <match amldl:class="--vis-{@question@}" value="@value@"/>
  </template>

  <template name="_match-ui-set_">
    <param name="@on@"/>
    <param name="@value@"><text>TRUE</text></param>
    <param name="@question@"><param-value name="@on@" dash="true"/></param>
    <all>
      <match amldl:class="--vis-{@question@}"/>
      <match amldl:class="--set-{@question@}" value="@value@"/>
    </all>
  </template>

  <inline-template>
    <for-each>
      <set rank="scalar"/> <set rank="vector"/>
    </for-each>
    <template name="_classify-{@rank@}_">
      <param name="@values@"/>
      <param name="@as@"/>
      <param name="@desc@"><text/></param>
      <param name="@sym@"/>
      <param name="@yields@"><text>__</text><param-value name="@as@" snake="true"/></param>
      <classify as="@as@" yields="@yields@" desc="@desc@" amldl:collapses-to="@rank@">
        <all><param-copy name="@values@"/></all>
      </classify>
    </template>
  </inline-template>

  <template name="_classify-alias_">
    <param name="@as@"/>
    <param name="@from@"/>
    <param name="@desc@"><text/></param>
    <param name="@yields@"><text/></param>
    <classify as="@as@" yields="@yields@" desc="@desc@"><match amldl:class="@from@"/></classify>
  </template>

  <template name="_vector-to-class_">
    <param name="@name@"/>
    <param name="@as@"/>
    <param name="@desc@"><text/></param>
    <param name="@yields@"><text/></param>
    <classify as="@as@" yields="@yields@" desc="@desc@"><match on="@name@"/></classify>
  </template>

  <template name="_assert_">
    <param name="@values@"/>
    <param name="@class@"/>
    <param name="@failure@"><text>Assertion failed</text></param>
    <param name="@as@"><text unique="true">assertion-</text></param>
    <classify as="{@as@}-holds" desc="The assertion holds" any="true" amldl:checks-input="true">
      <if name="@class@"><match amldl:class="@class@" value="#0"/></if>
      <all><param-copy name="@values@"/></all>
    </classify>
    <classify as="@as@" desc="@failure@" terminate="true">
      <match on="assert_ignore" value="#0"/>
      <match amldl:class="{@as@}-holds" value="#0"/>
    </classify>
  </template>

  <template name="_param_">
    <param name="@values@"/>
    <param name="@name@"/>
    <param name="@type@"/>
    <param name="@desc@"><text/></param>
    <param name="@sym@"/>
    <param name="@set@"/>
    <param name="@dim@"><param-value name="@set@"/></param>
    <param name="@min@"/>
    <param name="@max@"/>
    <param name="@default@"/>
    <if name="@default@"><warning>t:param drops its 'default', so {@name@} is 0 when it is not given</warning></if>
    <param name="@name@" type="@type@" desc="@desc@" set="@dim@"/>
    <classify as="domain-valid-{@name@}" desc="{@name@} is within its domain" amldl:checks-input="true">
      <match on="@name@" anyOf="@type@"/>
      <if name="@min@"><t:match-gte on="@name@" value="@min@"/></if>
      <if name="@max@"><t:match-lte on="@name@" value="@max@"/></if>
      <param-copy name="@values@"/>
    </classify>
    <classify as="domain-invalid-{@name@}" desc="{@name@} is outside its domain" terminate="true">
      <match on="assert_ignore" value="#0"/>
      <match amldl:class="domain-valid-{@name@}" value="#0"/>
    </classify>
  </template>

  <inline-template>
    <for-each>
      <set kind="premium"/> <set kind="factor"/> <set kind="credit"/> <set kind="debit"/>
    </for-each>
    <template name="_{@kind@}_">
      <param name="@values@"/> <param name="@class@"/> <param name="@no@"/> <param name="@index@"/>
      <param name="@desc@"/> <param name="@sym@"/> <param name="@gensym@"/> <param name="@round@"/>
      <param name="@default@"/> <param name="@allow-zero@"/> <param name="@allow-negative@"/>
      <param name="@yields@"><text/></param>
      <param name="@generates@"><text/></param>
      <warning>t:{@kind@} is a calculation, which is not run, so its assertions are not checked</warning>
      <rate-each yields="@yields@" generates="@generates@"/>
    </template>
  </inline-template>
</package>
