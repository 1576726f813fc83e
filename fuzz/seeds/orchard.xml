<header><name>n</name><author>a</author></header><express schema_name='ORCHARD2'/>
<Tree id='i7' Name='a &amp; b' Height='1,5' Bears='true'><Ripens>late</Ripens>
<Place xsi:type='Spot'><Coordinates><Length pos='1'>2</Length><double-wrapper pos='0'>NaN</double-wrapper></Coordinates></Place>
<Stock><Name><![CDATA[c]]>&#233;</Name></Stock><Tags xsi:nil='true'/>
<Remarks><Steps-wrapper>4 5</Steps-wrapper><Season>early</Season><Remark><Label>x</Label></Remark><Tree href='#d'/></Remarks>
<Rows><Row id='r'/><Row ref='i5'/></Rows><Grafts xsi:type='Dwarf' id='d'/></Tree>
<Row id='i5'><Trees ref='i7'/><Trees xsi:type='Tree'/></Row><Tree ref='d'><Rows><Row ref='r'/></Rows></Tree>
<Plot Corners='1 2 3 4'><Yields arraySize='2 1'>1 2</Yields><Gates><Label pos='3'>c</Label></Gates><Code extraBits='5'>ABE0</Code></Plot>
<Plot><Yields><Seq-long-wrapper>1 2</Seq-long-wrapper></Yields><Corners><Length pos='0 1'>1</Length></Corners></Plot>
<Tree Place='i3'><Remarks kind='list'><item kind='typed' type='Steps'><value kind='list'><item kind='integer'>4</item></value></item><item kind='ref'>i7</item></Remarks></Tree>
